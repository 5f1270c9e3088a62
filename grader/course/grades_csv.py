"""grades.csv: every row of the results, for a spreadsheet or a script."""

import csv
import io
import re
from decimal import Decimal

from grader.core.report import escape_unprintable
from grader.course.grades import ClassGrades, Grade

_FIRST = ("submission", "status", "score", "max_score")
_LAST = (
    *("name", "student_id", "raw_score", "submitted_at", "lateness", "late_penalty"),
    *("override", "reason", "commit", "attention", "notes"),
)
# Where the list separator is a semicolon, a spreadsheet starts a cell after each one in our text.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[=+\-@＝＋－＠])""")


def format_grades_csv(results: ClassGrades) -> str:
    """The file's text. Only a graded or overridden row has a score."""
    summaries = (grade.summary for grade in results.grades if grade.summary)
    tasks = list(dict.fromkeys(task for summary in summaries for task, _ in summary.task_scores))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    titles = (f"{task} (task)" if task in (*_FIRST, *_LAST) else task for task in tasks)
    writer.writerow(map(format_spreadsheet_cell, (*_FIRST, *titles, *_LAST)))
    for grade in results.grades:
        scores = dict(grade.summary.task_scores) if grade.summary else {}
        first = grade.submission, grade.status, grade.score, results.course.max_score
        writer.writerow(
            map(format_spreadsheet_cell, (*first, *map(scores.get, tasks), *_details(grade)))
        )
    return text.getvalue()


def _details(grade: Grade) -> tuple[str | Decimal | None, ...]:
    receipt, when = grade.row.receipt, grade.row.submitted_at
    notes = [*(grade.summary.notes if grade.summary else ())]
    if grade.row.by_name:
        notes.append("Matched to the roster by name.")
    return (
        grade.name,
        grade.student_id,
        grade.raw_score,
        when.isoformat(" ", "seconds") if when else None,
        grade.lateness.label,
        grade.penalty or None,
        grade.score if grade.overridden else None,
        grade.reason,
        receipt.commit if receipt else None,
        ". ".join(grade.concerns),
        " ".join(notes),
    )


def format_spreadsheet_cell(value: str | Decimal | None) -> str:
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    return _FORMULA.sub(r"\1'", escape_unprintable(re.sub(r"[\t\r\n]+", " ", value or "")))
