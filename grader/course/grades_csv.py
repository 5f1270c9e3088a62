"""Format a class's grades as grades.csv, for a spreadsheet program or a script."""

import csv
import io
import re
from decimal import Decimal

from grader.core.report import escape_unprintable
from grader.course.grades import ClassGrades, Grade

# Each task's column goes between these two groups.
_FIRST_COLUMNS = ("submission", "status", "score", "max_score")
_LAST_COLUMNS = (
    *("name", "student_id", "raw_score", "submitted_at", "lateness", "late_penalty"),
    *("override", "reason", "commit", "attention", "notes"),
)
# In some locales, a spreadsheet program starts a new cell after each semicolon in the text.
_FORMULA_START = re.compile(r"""(^|;)(?=[\s"]*[=+\-@＝＋－＠])""")


def format_grades_csv(results: ClassGrades) -> str:
    """Return the text of grades.csv. Only a graded or overridden row has a score."""
    summaries = (grade.summary for grade in results.grades if grade.summary)
    tasks = list(dict.fromkeys(task for summary in summaries for task, _ in summary.task_scores))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    header = *_FIRST_COLUMNS, *map(_task_heading, tasks), *_LAST_COLUMNS
    writer.writerow(map(format_spreadsheet_cell, header))
    for grade in results.grades:
        task_scores = dict(grade.summary.task_scores) if grade.summary else {}
        first_cells = grade.submission, grade.status, grade.score, results.course.max_score
        cells = *first_cells, *map(task_scores.get, tasks), *_last_cells(grade)
        writer.writerow(map(format_spreadsheet_cell, cells))
    return text.getvalue()


def format_spreadsheet_cell(value: str | Decimal | None) -> str:
    """Return a value as one line of text that a spreadsheet program will not run as a formula."""
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    line = re.sub(r"[\t\r\n]+", " ", value or "")
    return _FORMULA_START.sub(r"\1'", escape_unprintable(line))


def _task_heading(task: str) -> str:
    """Return a heading for a task that differs from the heading of every fixed column."""
    return f"{task} (task)" if task in (*_FIRST_COLUMNS, *_LAST_COLUMNS) else task


def _last_cells(grade: Grade) -> tuple[str | Decimal | None, ...]:
    receipt, submitted_at = grade.row.receipt, grade.row.submitted_at
    notes = list(grade.summary.notes) if grade.summary else []
    if grade.row.matched_by_name:
        notes.append("This submission was matched to the roster by name.")
    if grade.moodle_status and (extension := grade.moodle_status.extension):
        notes.append(f"Moodle has an extension until {extension:%Y-%m-%d %H:%M}.")
    return (
        grade.name,
        grade.student_id,
        grade.raw_score,
        submitted_at.isoformat(" ", "seconds") if submitted_at else None,
        grade.lateness.label,
        grade.penalty or None,
        grade.score if grade.is_overridden else None,
        grade.reason,
        receipt.commit if receipt else None,
        ". ".join(grade.flags),
        " ".join(notes),
    )
