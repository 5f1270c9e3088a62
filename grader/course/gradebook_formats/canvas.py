"""The gradebook that Canvas exports."""

import re
from decimal import Decimal

from grader.course.gradebook_formats.base import (
    GradebookFormat,
    ScoreColumn,
    find_chosen_column,
    find_column_by_title,
    parse_maximum,
)
from grader.course.spreadsheet import SheetRow, Spreadsheet, normalise_heading

# Canvas takes a column with a title such as "Final Score" for a total, and does not import it.
_TOTAL_TITLE = re.compile(r"(?=.*(Current|Final))(?=.*(Score|Points|Grade))")
_TEST_STUDENT = "Student, Test"


class CanvasGradebook(GradebookFormat):
    """A file with one row for each student, and one column for each assignment."""

    site = "canvas"
    file_name = "canvas-gradebook.csv"

    def recognises(self, sheet: Spreadsheet) -> bool:
        headings = set(sheet.headings)
        has_names = "student" in headings or {"lastname", "firstname", "sisloginid"} <= headings
        return has_names and {"id", "section"} <= headings

    def is_student(self, sheet: Spreadsheet, row: SheetRow, name: str) -> bool:
        # Rows such as "Points Possible" have no id.
        return bool(row[sheet.find_column("id")]) and name != _TEST_STUDENT

    def find_score_column(
        self, sheet: Spreadsheet, name: str, title: str, max_score: Decimal, chosen: str | None
    ) -> ScoreColumn:
        if chosen is None:
            index = find_column_by_title(sheet, name, title)
        else:
            index = find_chosen_column(sheet, chosen)
        points_possible = _find_points_possible(sheet)
        if index is None:
            new_title = name if not title or _TOTAL_TITLE.match(title) else title
            return ScoreColumn(len(sheet.header.raw), new_title, max_score, points_possible)

        heading = sheet.header[index]
        if index <= (sheet.find_column("section") or 0) or _TOTAL_TITLE.match(heading):
            raise sheet.header_error(
                f"Canvas does not import scores from {heading!r}. Choose a column that comes after "
                "Section and is not a total such as Final Score."
            )
        maximum = None
        if points_possible and points_possible[index]:
            maximum = parse_maximum(sheet, points_possible, index)
        return ScoreColumn(index, heading, maximum or max_score)

    def why_locked(self, sheet: Spreadsheet, row: SheetRow, column: int) -> str:
        # EX means that the student is excused, and N/A that the work was not assigned to them.
        return f"The gradebook says {row[column]}." if row[column].upper() in ("EX", "N/A") else ""


def _find_points_possible(sheet: Spreadsheet) -> SheetRow | None:
    """Return the row near the top that holds each column's maximum."""
    for row in sheet.rows[:3]:
        if "pointspossible" in map(normalise_heading, row.cells):
            return row
    return None
