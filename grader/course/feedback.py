"""The students' copies of their reports, and the zip in which Moodle takes them."""

import re
from collections.abc import Iterable, Sequence

from grader.core.archive import make_zip
from grader.core.submission import Receipt
from grader.course.grades import Grade
from grader.reporting.formats.html.report import Adjustment

_MOODLE_FOLDER = re.compile(r"[^/\\]*?_\d+_assignsubmission_(file|onlinetext)(_(?=/|$))?")


def describe_adjustment(grades: Sequence[Grade]) -> Adjustment | None:
    """What the page of one submission says about its final score, given its rows."""
    adjustments = {_adjustment(grade) for grade in grades}
    if len(adjustments) == 1:
        return adjustments.pop()
    # A group shares one page, and one member's reasons are not the others' business.
    note = "Scores in this group were adjusted individually. Yours is in the gradebook."
    return Adjustment(grades[0].raw_score, (note,))


def _adjustment(grade: Grade) -> Adjustment | None:
    reasons = []
    if grade.overridden:
        reasons.append("Course staff set this score.")
    elif grade.penalty:
        points = f"{grade.penalty.normalize():f} point{'s' * (grade.penalty != 1)}"
        percent = f"{grade.lateness.percent.normalize():f}%"
        reasons.append(f"It was handed in {grade.lateness.label}, which costs {percent}: {points}.")
    if grade.row.override and not grade.overridden:
        reasons.append("You were given an extension.")
    if grade.reason:
        reasons.append(f"Reason: {grade.reason}")
    return Adjustment(grade.score, tuple(reasons)) if reasons else None


def moodle_feedback(pages: Iterable[tuple[Receipt, str]]) -> bytes:
    """A zip with each page in the folder that its submission had in Moodle's download."""
    return make_zip((f"{_folder(receipt)}/feedback.html", page.encode()) for receipt, page in pages)


def _folder(receipt: Receipt) -> str:
    if match := _MOODLE_FOLDER.search(receipt.entry):
        return match[0]
    return re.sub(r"[/\\]|^\.+", " ", receipt.entry or receipt.id)
