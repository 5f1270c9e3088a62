"""Read a CSV file in such a way that it can be written back with only some cells changed.

The csv module is not used, because it does not record how each cell was quoted.
"""

import re
import unicodedata
from collections.abc import Container, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import islice

from grader.core.errors import UsageError
from grader.course.text_file import TextFile
from grader.intake.names import remove_invisible

_SEPARATORS = ",;\t|"
_ROWS_SEARCHED_FOR_HEADER = 50
_QUOTED = r' *"(?:[^"]|"")*+" *'
_LINE_END = re.compile(r"\r\n|\r|\n")
_NUMBER = re.compile(r"[0-9]+([.,][0-9]*)?|[.,][0-9]+")


@dataclass(frozen=True)
class SheetRow:
    """One row of a CSV file."""

    line: int
    """The number of the line on which the row starts. In a workbook, the row's number."""
    raw: tuple[str, ...]
    """The cells exactly as they are in the file, including any quotes."""
    line_end: str

    def __getitem__(self, column: int | None) -> str:
        """Return a cell's text without quotes or extra white space. A missing cell is empty."""
        if column is None or column >= len(self.raw):
            return ""
        text = self.raw[column]
        if re.fullmatch(_QUOTED, text):
            text = text.strip()[1:-1].replace('""', '"')
        text = " ".join(unicodedata.normalize("NFC", remove_invisible(text)).split())
        # Exports write ="007" to stop a spreadsheet program from dropping the zeros.
        return text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text

    @property
    def cells(self) -> list[str]:
        return [self[column] for column in range(len(self.raw))]


@dataclass(frozen=True)
class Spreadsheet:
    """A header and the rows below it, without title rows, empty rows and repeated headers."""

    file: TextFile
    separator: str
    header: SheetRow
    rows: tuple[SheetRow, ...]
    translations: Mapping[int, str] = field(default_factory=dict, compare=False)
    """The normalised English heading of each column whose own heading is in another language."""

    @cached_property
    def headings(self) -> list[str]:
        """The header's cells, as `normalise_heading` spells them."""
        return [
            self.translations.get(column) or normalise_heading(cell)
            for column, cell in enumerate(self.header.cells)
        ]

    def find_columns(self, *headings: str) -> list[int]:
        """Return the columns that have these normalised headings, in the order of the arguments."""
        return [
            column
            for wanted in headings
            for column, heading in enumerate(self.headings)
            if heading == wanted
        ]

    def find_column(self, *headings: str) -> int | None:
        """Return the first column that `find_columns` finds, or None."""
        return next(iter(self.find_columns(*headings)), None)

    def locate(self, row: SheetRow) -> str:
        """Return the file's name and the row's line, for an error message."""
        return f"{self.file.name}, {'row' if self.file.is_sheet else 'line'} {row.line}"

    def row_error(self, row: SheetRow, message: str) -> UsageError:
        """Return an error that names the file and the row's line."""
        return UsageError(f"{self.locate(row)}: {message}")

    def header_error(self, message: str) -> UsageError:
        """Return an error that names the file and the header's line."""
        return self.row_error(self.header, message)

    def replace_column(self, column: int, values: Mapping[int, str]) -> bytes:
        """Return the file with some cells of one column replaced.

        The keys of `values` are line numbers. The column may be a new last column.
        """
        lines = []
        for row in (self.header, *self.rows):
            raw = list(row.raw)
            if row.line in values or column >= len(self.header.raw):
                raw += [""] * (column + 1 - len(raw))
            if row.line in values:
                value = values[row.line]
                quoted = raw[column].startswith('"') or all(c.startswith('"') for c in row.raw)
                if quoted or self.separator in value or '"' in value:
                    value = '"' + value.replace('"', '""') + '"'
                raw[column] = value
            lines.append(self.separator.join(raw) + row.line_end)
        return self.file.encode("".join(lines))


def normalise_heading(text: str) -> str:
    """Remove letter case, spaces and punctuation from a heading, so `E-mail` becomes `email`."""
    return re.sub(r"[\W_]+", "", text.casefold())


def parse_number(text: str) -> Decimal:
    """Parse a number that has no sign and may have a decimal point or comma.

    Raise ValueError for any other text.
    """
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{text!r} is not a plain number such as 85 or 72.5.")
    return Decimal(text.replace(",", "."))


def parse_spreadsheet(file: TextFile, headings: Container[str], header_hint: str) -> Spreadsheet:
    """Parse a CSV file whose separator is not known, or raise UsageError.

    The header is the first row that has the largest number of the given `headings`.
    `header_hint` is a sentence for the error if there is no such row.
    """
    if file.sheets:
        file = _choose_sheet(file, headings, header_hint)
    header_index, separators = _find_header(file, headings, header_hint)
    errors = []
    for separator in separators:
        header, *rows = islice(_split_rows(file, separator), header_index, None)
        titles = header.cells
        sheet = Spreadsheet(file, separator, header, tuple(r for r in rows if r.cells != titles))
        error = _find_malformed_row(sheet)
        if error is None:
            return sheet
        errors.append(error)
        # A header with one column fits every separator, so in that case the next one is tried.
        if len(header.raw) > 1:
            break
    raise errors[0]


def preview_rows(file: TextFile) -> Iterator[Iterator[SheetRow]]:
    """Yield the rows among which the header must be, once for each sheet and separator."""
    for sheet in file.sheets or (file,):
        for separator in _SEPARATORS:
            yield islice(_split_rows(sheet, separator), _ROWS_SEARCHED_FOR_HEADER)


def _find_header(file: TextFile, headings: Container[str], hint: str) -> tuple[int, list[str]]:
    """Return the header's index among the rows, and the separators that fit it best."""
    match_counts: dict[tuple[int, str], int] = {}
    for separator in _SEPARATORS:
        rows = islice(_split_rows(file, separator), _ROWS_SEARCHED_FOR_HEADER)
        for index, row in enumerate(rows):
            count = sum(normalise_heading(cell) in headings for cell in row.cells)
            match_counts[index, separator] = count
    if not match_counts:
        raise UsageError(f"{file.name} is empty. {hint}")
    most = max(match_counts.values())
    if not most:
        raise UsageError(f"{file.name} has no header row that the grader recognises. {hint}")
    best = [place for place, count in match_counts.items() if count == most]
    first = min(index for index, _ in best)
    return first, [separator for index, separator in best if index == first]


def _choose_sheet(workbook: TextFile, headings: Container[str], hint: str) -> TextFile:
    """Return the only sheet that has a header. Raise UsageError if there is not exactly one."""
    tables = []
    for sheet in workbook.sheets:
        with suppress(UsageError):
            _find_header(sheet, headings, hint)
            tables.append(sheet)
    if not tables:
        raise UsageError(f"{workbook.name} has no header row that the grader recognises. {hint}")
    if len(tables) > 1:
        titles = " or ".join(sheet.name.removeprefix(f"{workbook.name}, ") for sheet in tables)
        raise UsageError(
            f"{workbook.name}: The grader could read {titles}. Hide the sheets that it must not "
            "read, and save the workbook again."
        )
    return tables[0]


def _find_malformed_row(sheet: Spreadsheet) -> UsageError | None:
    """Return an error about the first row that has an open quote or too many cells."""
    width = len(sheet.header.raw)
    for row in sheet.rows:
        if any(cell.lstrip().startswith('"') and cell.count('"') % 2 for cell in row.raw):
            return sheet.row_error(row, "A quotation mark is not closed. Close it or remove it.")
        if any(row[column] for column in range(width, len(row.raw))):
            return sheet.row_error(
                row,
                f"This row has more cells than the header, which has {width}. "
                f"If a value contains {sheet.separator!r}, put it in double quotes.",
            )
    return None


def _split_rows(file: TextFile, separator: str) -> Iterator[SheetRow]:
    """Yield the rows that are not empty."""
    text = file.text
    # The first group is a cell, quoted or not. The second is the separator after it, if any.
    cell = re.compile(rf"({_QUOTED}(?![^{separator}\r\n])|[^{separator}\r\n]*)([{separator}]?)")
    position, line = 0, 1
    while position < len(text):
        start, raw = position, []
        for match in cell.finditer(text, position):
            raw.append(match[1])
            position = match.end()
            if not match[2]:
                break
        line_end = "\r\n" if text.startswith("\r\n", position) else text[position : position + 1]
        row = SheetRow(line, tuple(raw), line_end)
        if any(row[column] for column in range(len(raw))):
            yield row
        position += len(line_end)
        line += 1 if file.is_sheet else len(_LINE_END.findall(text, start, position))
