"""CSV as spreadsheets save it, read so that it can be written back with only some cells changed.

The csv module forgets how each cell was quoted, which is why it is not used here.
"""

import re
import unicodedata
from collections.abc import Container, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice

from grader.core.errors import UsageError
from grader.course.text_file import TextFile

_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 50
_QUOTED = r' *"(?:[^"]|"")*+" *'
_LINE_END = re.compile(r"\r\n|\r|\n")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_NUMBER = re.compile(r"[0-9]+([.,][0-9]*)?|[.,][0-9]+")


@dataclass(frozen=True)
class Row:
    """A row's cells exactly as they stand in the file, quotes and all."""

    line: int
    raw: tuple[str, ...]
    end: str

    def __getitem__(self, column: int | None) -> str:
        """A cell's trimmed text. A cell that is not there is empty."""
        if column is None or column >= len(self.raw):
            return ""
        text = self.raw[column]
        if re.fullmatch(_QUOTED, text):
            text = text.strip()[1:-1].replace('""', '"')
        text = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())
        # ="007" is how exports stop a spreadsheet from dropping zeros.
        return text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text

    @property
    def cells(self) -> list[str]:
        return [self[column] for column in range(len(self.raw))]


@dataclass(frozen=True)
class Spreadsheet:
    """A header and the rows below it, without title rows and empty rows."""

    file: TextFile
    separator: str
    header: Row
    rows: tuple[Row, ...]

    def columns(self, *names: str) -> list[int]:
        """The columns that have one of these headings, in the order of the names."""
        headings = [heading(cell) for cell in self.header.cells]
        return [i for name in names for i, found in enumerate(headings) if found == name]

    def column(self, *names: str) -> int | None:
        """The first of `columns`."""
        return next(iter(self.columns(*names)), None)

    def fault(self, row: Row, cause: object) -> UsageError:
        """An error that names the file and the line."""
        return UsageError(f"{self.file.name}, line {row.line}: {cause}")

    def rewritten(self, column: int, values: dict[int, str]) -> bytes:
        """The file with one column's cells replaced, by line. The column may be a new last one."""
        lines = []
        for row in (self.header, *self.rows):
            raw = list(row.raw)
            if row.line in values or column >= len(self.header.raw):
                raw += [""] * (column + 1 - len(raw))
            if (value := values.get(row.line)) is not None:
                quoted = raw[column].startswith('"') or all(c.startswith('"') for c in row.raw)
                if quoted or self.separator in value or '"' in value:
                    value = '"' + value.replace('"', '""') + '"'
                raw[column] = value
            lines.append(self.separator.join(raw) + row.end)
        return self.file.encode("".join(lines))


def heading(text: str) -> str:
    """A heading without its letter case, spaces and punctuation: `E-mail` is `email`."""
    return re.sub(r"[\W_]+", "", text.casefold())


def number(text: str) -> Decimal:
    """A number that is not negative, with either decimal mark. Raises ValueError."""
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{text!r} is not a plain number such as 85 or 72.5.")
    return Decimal(text.replace(",", "."))


def read_sheet(file: TextFile, headings: Container[str], wanted: str) -> Spreadsheet:
    """Find the separator and the header: the first row with the most of these `headings`."""
    found = [
        (sum(heading(cell) in headings for cell in row.cells), separator, index)
        for separator in _SEPARATORS
        for index, row in enumerate(islice(_rows(file.text, separator), _HEADER_WITHIN))
    ]
    most = max((count for count, _, _ in found), default=0)
    if not most:
        cause = "has no header row that is recognised" if found else "is empty"
        raise UsageError(f"{file.name} {cause}. It needs {wanted}.")
    index = min(index for count, _, index in found if count == most)
    faults = []
    # With a single column every separator finds the header, and only the rows can tell.
    for separator in (each for each in _SEPARATORS if (most, each, index) in found):
        header, *rows = islice(_rows(file.text, separator), index, None)
        titles = header.cells
        sheet = Spreadsheet(file, separator, header, tuple(r for r in rows if r.cells != titles))
        if not (fault := _misshapen(sheet)):
            return sheet
        faults.append(fault)
        if len(header.raw) > 1:
            break
    raise faults[0]


def _misshapen(sheet: Spreadsheet) -> UsageError | None:
    width = len(sheet.header.raw)
    for row in sheet.rows:
        if any(cell.lstrip().startswith('"') and cell.count('"') % 2 for cell in row.raw):
            return sheet.fault(row, "a quotation mark is not closed.")
        if any(row[column] for column in range(width, len(row.raw))):
            return sheet.fault(
                row,
                f"there are more cells than the header's {width}. "
                f"Put a value that contains {sheet.separator!r} in double quotes.",
            )
    return None


def _rows(text: str, separator: str) -> Iterator[Row]:
    """The rows that are not empty."""
    cell = re.compile(rf"({_QUOTED}(?![^{separator}\r\n])|[^{separator}\r\n]*)([{separator}]?)")
    position, line = 0, 1
    while position < len(text):
        start, raw = position, []
        for match in cell.finditer(text, position):
            raw.append(match[1])
            position = match.end()
            if not match[2]:
                break
        end = "\r\n" if text.startswith("\r\n", position) else text[position : position + 1]
        row = Row(line, tuple(raw), end)
        if any(row[column] for column in range(len(raw))):
            yield row
        position += len(end)
        line += len(_LINE_END.findall(text, start, position))
