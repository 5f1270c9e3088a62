"""The list of supported gradebook formats."""

from grader.course.gradebook_formats.base import GradebookFormat
from grader.course.gradebook_formats.canvas import CanvasGradebook
from grader.course.gradebook_formats.moodle import MoodleWorksheet
from grader.course.spreadsheet import Spreadsheet

FORMATS: tuple[GradebookFormat, ...] = (CanvasGradebook(), MoodleWorksheet())


def detect_format(sheet: Spreadsheet) -> GradebookFormat | None:
    """Return the first format that recognises the sheet, or None for a plain class list."""
    return next((format for format in FORMATS if format.recognises(sheet)), None)
