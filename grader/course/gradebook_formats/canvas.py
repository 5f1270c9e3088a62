"""The gradebook that Canvas exports."""

import re
from decimal import Decimal

from grader.course.gradebook_formats.base import (
    GradebookFormat,
    ScoreColumn,
    find_chosen_column,
    find_column_by_title,
    parse_maximum,
    split_title,
)
from grader.course.spreadsheet import SheetRow, Spreadsheet, normalise_heading

# Canvas does not import a column whose title contains one of these phrases, which mark its totals.
_TOTAL_TITLE = re.compile(r"(Current|Final) (Score|Points|Grade)|Override (Score|Grade|Status)")
# The second form comes from an export with separate columns for last and first names.
_TEST_STUDENT_NAMES = ("Student, Test", "Test Student")
_TEST_STUDENT_LOGIN = re.compile(r"[0-9a-f]{40}")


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
        return bool(row[sheet.find_column("id")]) and not _is_test_student(sheet, row, name)

    def find_score_column(
        self, sheet: Spreadsheet, name: str, title: str, max_score: Decimal, chosen: str | None
    ) -> ScoreColumn:
        if chosen is None:
            index = find_column_by_title(sheet, name, title)
        else:
            index = find_chosen_column(sheet, chosen)
        points_possible = _find_points_possible(sheet)
        if index is None:
            new_title = _make_title(title or name)
            return ScoreColumn(len(sheet.header.raw), new_title, max_score, points_possible)

        heading = sheet.header[index]
        if index <= (sheet.find_column("section") or 0) or _TOTAL_TITLE.search(heading):
            raise sheet.header_error(
                f"Canvas does not import scores from {heading!r}. Choose a column that comes after "
                "Section, and whose title does not contain a phrase such as Final Score."
            )
        if not (points_possible and points_possible[index]):
            note = f"The gradebook gives no maximum for {heading!r}, so the scores are not scaled."
        elif maximum := parse_maximum(sheet, points_possible, index):
            return ScoreColumn(index, heading, maximum)
        else:
            note = (
                f"{heading!r} is worth 0 points in Canvas, so the scores are not scaled, and "
                "Canvas may count them as extra credit."
            )
        return ScoreColumn(index, heading, max_score, note=note)

    def why_locked(self, sheet: Spreadsheet, row: SheetRow, column: int) -> str:
        # EX means that the student is excused, and N/A that the work was not assigned to them.
        return f"The gradebook says {row[column]}." if row[column].upper() in ("EX", "N/A") else ""


def _is_test_student(sheet: Spreadsheet, row: SheetRow, name: str) -> bool:
    """Return whether the row is the account with which staff see the course as a student."""
    if row[sheet.find_column("sisuserid")]:
        return False
    if name in _TEST_STUDENT_NAMES:
        return True
    # Canvas translates the name. In any language, the row comes last and its login is a hash.
    if row is not sheet.rows[-1]:
        return False
    login = sheet.find_column("sisloginid")
    return [other for other in sheet.rows if _TEST_STUDENT_LOGIN.fullmatch(other[login])] == [row]


def _make_title(title: str) -> str:
    """Return a title for a new column. Canvas must not see a total or an assignment's id in it."""
    title = " ".join(split_title(title)).strip()
    return _TOTAL_TITLE.sub(lambda match: match[0].capitalize(), title)


def _find_points_possible(sheet: Spreadsheet) -> SheetRow | None:
    """Return the row near the top that holds each column's maximum."""
    for row in sheet.rows[:3]:
        if "pointspossible" in map(normalise_heading, row.cells):
            return row
    # If its label was changed or removed, it is still the row that has numbers but no id.
    id_column, first_score = sheet.find_column("id"), (sheet.find_column("section") or 0) + 1
    for row in sheet.rows[:2]:
        if not row[id_column] and any(cell[:1].isdigit() for cell in row.cells[first_score:]):
            return row
    return None
