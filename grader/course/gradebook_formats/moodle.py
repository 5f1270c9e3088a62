"""Moodle's grading worksheet, and the zip of feedback files that Moodle imports."""

import re
from collections.abc import Iterable
from decimal import Decimal

from grader.core.archive import make_zip
from grader.core.submission import Receipt
from grader.course.gradebook_formats.base import (
    GradebookFormat,
    ScoreColumn,
    find_chosen_column,
    parse_maximum,
)
from grader.course.spreadsheet import SheetRow, Spreadsheet

_PARTICIPANT = re.compile(r"(?P<word>\D+?) ?(?P<number>\d+)")
_SUBMISSION_FOLDER = re.compile(r"[^/\\]*?_\d+_assignsubmission_(file|onlinetext)(_(?=/|$))?")


class MoodleWorksheet(GradebookFormat):
    """A file for one assignment, with one row for each student. It may be in any language."""

    site = "moodle"
    file_name = "moodle-worksheet.csv"

    def recognises(self, sheet: Spreadsheet) -> bool:
        if {"identifier", "grade"} <= set(sheet.headings):
            return True
        # Moodle translates every heading. In any language, though, each row begins with the same
        # word and a number, and the two "Last modified (...)" headings end with a bracket.
        matches = (_PARTICIPANT.fullmatch(row[0]) for row in sheet.rows)
        words = {match["word"] if match else None for match in matches}
        bracketed = sum(cell.endswith((")", "）")) for cell in sheet.header.cells)
        return len(words) == 1 and None not in words and bracketed >= 2

    def read_site_ids(self, sheet: Spreadsheet, row: SheetRow) -> tuple[str, ...]:
        identifier = row[sheet.find_column("identifier") or 0]
        match = _PARTICIPANT.fullmatch(identifier)
        if not match:
            raise sheet.row_error(
                row,
                f"{identifier!r} is not a Moodle identifier such as 'Participant 1001'. "
                "Remove this row, or download the worksheet again.",
            )
        return match["number"], identifier

    def read_group(self, sheet: Spreadsheet, row: SheetRow) -> str:
        return row[sheet.find_column("group")]

    def find_score_column(
        self, sheet: Spreadsheet, name: str, title: str, max_score: Decimal, chosen: str | None
    ) -> ScoreColumn:
        grade_column = sheet.find_column("grade")
        index = grade_column if chosen is None else find_chosen_column(sheet, chosen)
        if index is None:
            raise sheet.header_error(
                "This looks like a Moodle worksheet in another language. Name its grade column "
                f"with --column. The columns are: {', '.join(sheet.header.cells)}."
            )
        if grade_column not in (None, index):
            raise sheet.header_error(
                f"{sheet.header[index]!r} is not the worksheet's grade column. Leave out --column."
            )
        return ScoreColumn(index, sheet.header[index], _read_maximum(sheet, index))

    def why_locked(self, sheet: Spreadsheet, row: SheetRow, column: int) -> str:
        can_be_changed = row[sheet.find_column("gradecanbechanged")]
        return "The grade is locked in Moodle." if can_be_changed.casefold() == "no" else ""


def _read_maximum(sheet: Spreadsheet, grade_column: int) -> Decimal:
    column = sheet.find_column("maximumgrade")
    if column is None:
        if "identifier" in sheet.headings:
            raise sheet.header_error(
                "There is no Maximum Grade column. Set the Moodle assignment's grade type to "
                "Point, not Scale, and download the worksheet again."
            )
        column = grade_column + 1  # In a translated worksheet, only its position identifies it.
    return parse_maximum(sheet, sheet.rows[0], column)


def make_feedback_zip(pages: Iterable[tuple[Receipt, str]]) -> bytes:
    """Return a zip with each page in the folder that its submission had in Moodle's download."""
    return make_zip(
        (f"{_folder_name(receipt)}/feedback.html", page.encode()) for receipt, page in pages
    )


def _folder_name(receipt: Receipt) -> str:
    if match := _SUBMISSION_FOLDER.search(receipt.entry):
        return match[0]
    return re.sub(r"[/\\]|^\.+", " ", receipt.entry or receipt.id)
