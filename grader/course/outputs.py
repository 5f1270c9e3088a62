"""Write the files that a batch makes for the whole class."""

from collections.abc import Iterable
from concurrent.futures import Executor
from pathlib import Path
from urllib.parse import quote

from grader.core.storage import write_atomically
from grader.course.course import Course
from grader.course.dashboard import render_dashboard_page
from grader.course.feedback import feedback_path, write_feedback_pages
from grader.course.gradebook_formats.moodle import make_feedback_zip
from grader.course.grades import ClassGrades, grade_class
from grader.course.grades_csv import format_grades_csv
from grader.course.moodle.upload import FEEDBACK_ZIP
from grader.course.summary import ReportSummary


def write_class(
    out: Path, course: Course, summaries: Iterable[ReportSummary], pool: Executor | None = None
) -> ClassGrades:
    """Write grades.csv, index.html, feedback/ and the course site's files, each atomically.

    The report of every summary must be in `out/reports/<id>.json`. The reports are read one at a
    time to make the feedback pages. That is nearly all of the work, so a process `pool` may do it.
    """
    results = grade_class(course, summaries)
    write_atomically(out / "grades.csv", format_grades_csv(results))
    downloads = {"grades.csv": "All scores"}
    if gradebook := course.gradebook:
        write_atomically(out / gradebook.file_name, gradebook.fill(results.gradebook_scores))
        downloads[gradebook.file_name] = "Gradebook to upload"

    receipts = write_feedback_pages(out, results, pool)
    if from_moodle := [receipt for receipt in receipts if receipt.site == "moodle"]:
        pages = (
            (receipt, feedback_path(out, receipt).read_text(encoding="utf-8"))
            for receipt in from_moodle
        )
        write_atomically(out / FEEDBACK_ZIP, make_feedback_zip(pages))
        downloads[FEEDBACK_ZIP] = "Feedback to upload"

    write_atomically(out / "index.html", render_dashboard_page(results, _report_url, downloads))
    return results


def _report_url(submission_id: str) -> str:
    return f"reports/{quote(submission_id, safe='')}.html"
