"""The column of a Canvas gradebook or Moodle worksheet that the scores go in."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from grader.core.errors import UsageError, did_you_mean
from grader.course.roster import Roster, RosterStudent
from grader.course.spreadsheet import Row, Spreadsheet, heading, number

_CANVAS_ID = re.compile(r"\s*[(（](\d+)[)）]$")
_CANVAS_DROPS = re.compile(r"(?=.*(Current|Final))(?=.*(Score|Points|Grade))")
_DECIMAL = re.compile(r"\d+([.,])\d\d?")


@dataclass(frozen=True)
class Gradebook:
    """Where and how scores are written into a roster."""

    roster: Roster
    column: int
    title: str
    maximum: Decimal
    """What full marks are worth there."""
    max_score: Decimal

    @property
    def appended(self) -> bool:
        return self.column >= len(self.roster.sheet.header.raw)

    @property
    def file_name(self) -> str:
        return "canvas-gradebook.csv" if self.roster.kind == "canvas" else "moodle-worksheet.csv"

    def closed_to(self, student: RosterStudent) -> str:
        """Why this student's cell is not to be filled in, if it is not."""
        row = student.rows[0]
        if self.roster.kind == "canvas" and row[self.column].upper() in ("EX", "N/A"):
            return f"The gradebook says {row[self.column]}"
        if self.roster.kind == "moodle" and row[self._changeable].casefold() == "no":
            return "The grade is locked in Moodle"
        return ""

    def fill(self, scores: Mapping[RosterStudent, Decimal]) -> bytes:
        """The roster's file with these raw-scale scores in it, and nothing else changed."""
        sheet = self.roster.sheet
        mark = _decimal_mark(sheet)

        def written(points: Decimal) -> str:
            return str(points.quantize(Decimal("0.01"), ROUND_HALF_UP)).replace(".", mark)

        values = {
            row.line: written(score * self.maximum / self.max_score if self.max_score else score)
            for student, score in scores.items()
            for row in student.rows
        }
        if self.appended:
            values[sheet.header.line] = self.title
            if possible := _points_possible(sheet):
                values[possible.line] = written(self.maximum)
        return sheet.rewritten(self.column, values)

    @property
    def _changeable(self) -> int | None:
        return self.roster.sheet.column("gradecanbechanged")


def find_gradebook(
    roster: Roster, name: str, title: str, max_score: Decimal, column: str | None = None
) -> Gradebook | None:
    """Find the assignment's column, or raise UsageError. A plain list has none."""
    sheet = roster.sheet
    if roster.kind == "list":
        if column is not None:
            raise UsageError(
                f"--column is for a Canvas gradebook or a Moodle worksheet, and {sheet.file.name} "
                "is neither. The scores for a plain list are in grades.csv."
            )
        return None
    if roster.kind == "moodle":
        index = _chosen(sheet, column) if column is not None else _moodle_column(sheet)
        if sheet.column("grade") not in (None, index):
            cause = f"{sheet.header[index]!r} is not the worksheet's grade column. Omit --column."
            raise sheet.fault(sheet.header, cause)
        return Gradebook(roster, index, sheet.header[index], _moodle_max(sheet, index), max_score)

    found = _chosen(sheet, column) if column is not None else _titled(sheet, name, title)
    if found is None:
        title = name if not title or _CANVAS_DROPS.match(title) else title
        return Gradebook(roster, len(sheet.header.raw), title, max_score, max_score)
    possible = _points_possible(sheet)
    if found <= (sheet.column("section") or 0) or _CANVAS_DROPS.match(sheet.header[found]):
        raise sheet.fault(
            sheet.header,
            f"Canvas imports no scores from {sheet.header[found]!r}: the column must come after "
            "Section, and not be called something like Final Score.",
        )
    maximum = _maximum(sheet, possible, found) if possible and possible[found] else None
    return Gradebook(roster, found, sheet.header[found], maximum or max_score, max_score)


def _titled(sheet: Spreadsheet, *names: str) -> int | None:
    """The one column with such a title, with or without Canvas's bracketed id, or with that id."""
    cells = sheet.header.cells
    wanted = {heading(name) for name in names} - {""}
    found = [i for i, cell in enumerate(cells) if cell and cell in names] or [
        i for i, cell in enumerate(cells) if wanted & set(map(heading, _CANVAS_ID.split(cell)))
    ]
    if len(found) > 1:
        both = " or ".join(repr(cells[i]) for i in found)
        raise sheet.fault(sheet.header, f"the scores could go in {both}. Choose with --column.")
    return found[0] if found else None


def _chosen(sheet: Spreadsheet, column: str) -> int:
    if (found := _titled(sheet, column)) is None:
        cells = sheet.header.cells
        hint = did_you_mean(column, cells) or f" The columns are: {', '.join(cells)}."
        raise sheet.fault(sheet.header, f"there is no column {column!r}.{hint}")
    return found


def _moodle_column(sheet: Spreadsheet) -> int:
    if (found := sheet.column("grade")) is None:
        raise sheet.fault(
            sheet.header,
            "this looks like a Moodle worksheet in another language. Name its grade column with "
            f"--column. The columns are: {', '.join(sheet.header.cells)}.",
        )
    return found


def _moodle_max(sheet: Spreadsheet, grade: int) -> Decimal:
    column = sheet.column("maximumgrade")
    if column is None and sheet.column("identifier") is not None:
        raise sheet.fault(
            sheet.header,
            "there is no Maximum Grade column. Set the Moodle assignment's grade type to Point, "
            "not Scale, and download the worksheet again.",
        )
    return _maximum(sheet, sheet.rows[0], grade + 1 if column is None else column)


def _maximum(sheet: Spreadsheet, row: Row, column: int) -> Decimal:
    text = row[column]
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        raise sheet.fault(row, f"the maximum {text!r} could be in thousands. Give two decimals.")
    try:
        return number(re.sub(r"[ .,'](?=\d{3}[.,])", "", text))
    except ValueError as error:
        raise sheet.fault(row, f"the maximum of the grade column: {error}") from None


def _points_possible(sheet: Spreadsheet) -> Row | None:
    rows = sheet.rows[:3]
    return next((row for row in rows if "pointspossible" in map(heading, row.cells)), None)


def _decimal_mark(sheet: Spreadsheet) -> str:
    """The mark in the file's own scores. Without any, semicolons suggest a decimal comma."""
    first = (sheet.column("section") or 0) + 1
    for row in sheet.rows:
        for cell in row.cells[first:]:
            if match := _DECIMAL.fullmatch(cell):
                return match[1]
    return "," if sheet.separator == ";" else "."
