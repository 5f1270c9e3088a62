"""Writing a batch's class-level files."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable
from concurrent.futures import Executor
from itertools import repeat
from pathlib import Path
from urllib.parse import quote

from grader.core.report import read_report
from grader.core.storage import write_atomically
from grader.core.submission import Receipt
from grader.course.course import Course
from grader.course.dashboard import render_dashboard_page
from grader.course.feedback import describe_adjustment, moodle_feedback
from grader.course.grades import ClassGrades, grade_class
from grader.course.grades_csv import format_grades_csv
from grader.course.summary import ReportSummary
from grader.reporting.formats.html.report import Adjustment, render_report_page


def write_class(
    out: Path, course: Course, summaries: Iterable[ReportSummary], pool: Executor | None = None
) -> ClassGrades:
    """Write grades.csv, index.html, feedback/ and the course site's files, each atomically.

    Every summary's report must be in `out/reports/<id>.json`. They are read one at a time, to make
    the students' pages. That is nearly all of the work, and a process `pool` shares it out.
    """
    results = grade_class(course, summaries)
    downloads = {"grades.csv": "All scores"}
    write_atomically(out / "grades.csv", format_grades_csv(results))
    if book := course.gradebook:
        write_atomically(out / book.file_name, book.fill(results.gradebook_scores))
        downloads[book.file_name] = "Gradebook to upload"

    moodle = [
        receipt for receipt in _write_feedback(out, results, pool) if receipt.site == "moodle"
    ]
    if moodle:
        pages = ((r, _feedback_path(out, r).read_text(encoding="utf-8")) for r in moodle)
        write_atomically(out / "moodle-feedback.zip", moodle_feedback(pages))
        downloads["moodle-feedback.zip"] = "Feedback to upload"

    index = render_dashboard_page(
        results, lambda id: f"reports/{quote(id, safe='')}.html", downloads
    )
    write_atomically(out / "index.html", index)
    return results


def _write_feedback(out: Path, results: ClassGrades, pool: Executor | None) -> list[Receipt]:
    rows = defaultdict(list)
    for grade in results.grades:
        if grade.row.receipt and grade.summary:
            rows[grade.row.receipt].append(grade)
    work = repeat(out), rows, map(describe_adjustment, rows.values())
    return list(pool.map(_write_page, *work, chunksize=50) if pool else map(_write_page, *work))


def _write_page(out: Path, receipt: Receipt, adjusted: Adjustment | None) -> Receipt:
    """A page ends with a hash of what it was made from, so that a rerun can leave it be."""
    stored = (out / "reports" / f"{receipt.id}.json").read_bytes()
    stamp = f"<!-- {hashlib.sha256(stored + ascii(adjusted).encode()).hexdigest()} -->\n"
    path = _feedback_path(out, receipt)
    if not (path.exists() and path.read_bytes().endswith(stamp.encode())):
        report = read_report(stored)
        write_atomically(path, render_report_page(report.for_student(), adjusted) + stamp)
    return receipt


def _feedback_path(out: Path, receipt: Receipt) -> Path:
    return out / "feedback" / f"{receipt.id}.html"
