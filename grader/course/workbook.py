"""Convert an Excel workbook (.xlsx) to CSV text, with each value as staff meant it."""

import csv
import io
import re
import warnings
import zipfile
from contextlib import closing
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from openpyxl import load_workbook

from grader.core.errors import UsageError

_MAX_UNPACKED_BYTES = 100_000_000
_MAX_CELLS = 5_000_000
_EXACT_DIGITS = 15
"""A spreadsheet program keeps only this many digits of a number."""
# The parts of a number format that do not describe the value: text, a colour or a language.
_FORMAT_EXTRAS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_UNIT_OF_TIME = re.compile(r'" ?(h|hours?|d|days?)"', re.IGNORECASE)
_ADVICE = 'Save the sheet as "CSV UTF-8", and use that file instead.'

# openpyxl warns about styles and extensions that it would lose if it saved the workbook.
warnings.filterwarnings("ignore", module="openpyxl")


class _Cell(NamedTuple):
    """A cell that is not blank, or that holds a formula."""

    text: str
    type: str
    """openpyxl's letter for the kind of value. A formula is `f`, and a number or nothing is `n`."""


_Cells = dict[tuple[int, int], _Cell]
"""A sheet's cells, by row and column. Both are counted from 0."""


def convert_workbook(name: str, data: bytes) -> dict[str, str]:
    """Return the CSV text of each visible sheet that is not empty, by its title.

    Raise UsageError if the workbook cannot be read. `name` is used in messages.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _MAX_UNPACKED_BYTES:
                raise UsageError(f"{name} is too large. {_ADVICE}")
        values = _read_sheets(name, data, results=True)
        formulas = _read_sheets(name, data, results=False)
    except UsageError:
        raise
    except Exception as error:  # openpyxl raises many types of exception on damaged input.
        raise UsageError(
            f"{name} is a damaged workbook (.xlsx), or another kind of file, such as .ods, "
            f".numbers or a zip archive. {_ADVICE}"
        ) from error
    for title, cells in formulas.items():
        for (row, column), cell in cells.items():
            if cell.type == "f" and (row, column) not in values[title]:
                raise UsageError(
                    f"{name}, sheet {title!r}, row {row + 1}: A formula has no saved result. Open "
                    "the workbook in a spreadsheet program, and save it again."
                )
    texts = {title: _format_csv(name, cells) for title, cells in values.items()}
    return {title: text for title, text in texts.items() if text}


def _read_sheets(name: str, data: bytes, results: bool) -> dict[str, _Cells]:
    """Read the visible sheets, with either the formulas or their saved `results`."""
    sheets: dict[str, _Cells] = {}
    cell_count = 0
    book = load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)
    with closing(book):
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                continue
            sheet.reset_dimensions()  # Some programs record a size that is too small.
            cells = sheets[sheet.title] = {}
            for row_index, row in enumerate(sheet.iter_rows()):
                cell_count += len(row) + 1
                if cell_count > _MAX_CELLS:
                    raise UsageError(f"{name} is too large. {_ADVICE}")
                for column_index, cell in enumerate(row):
                    # A formula whose result is empty text has no value, but it has a type.
                    if cell.value is not None or cell.data_type != "n":
                        text = _format_value(cell.value, cell.number_format or "")
                        cells[row_index, column_index] = _Cell(text, cell.data_type)
    return sheets


def _format_csv(name: str, cells: _Cells) -> str:
    """Return one CSV row for each row of the sheet, all with the same number of cells."""
    texts = {place: cell.text for place, cell in cells.items() if cell.text}
    height = max((row + 1 for row, _ in texts), default=0)
    width = max((column + 1 for _, column in texts), default=0)
    if height * width > _MAX_CELLS:
        raise UsageError(f"{name} is too large. {_ADVICE}")
    out = io.StringIO()
    csv.writer(out).writerows(
        [texts.get((row, column), "") for column in range(width)] for row in range(height)
    )
    return out.getvalue()


def _format_value(value: object, number_format: str) -> str:
    match value:
        case None:
            return ""
        case bool():
            return str(value).upper()
        case int() | float():
            return _format_number(value, number_format)
        case datetime():
            # A date alone is stored as midnight, but as a deadline it means the end of the day.
            shows_time = "h" in _FORMAT_EXTRAS.sub("", number_format).lower()
            rounded = (value + timedelta(seconds=0.5)).replace(microsecond=0)
            return str(rounded if shows_time or rounded.time() != time() else rounded.date())
        case timedelta():
            return f"{value / timedelta(hours=1):g} hours"
    text = str(value).replace("_x000D_", "")  # Excel writes a carriage return in this way.
    # The text may go into a gradebook, where a spreadsheet program must not run it as a formula.
    return '="{}"'.format(text.replace('"', '""')) if text.lstrip().startswith("=") else text


def _format_number(value: float, number_format: str) -> str:
    """Return a number with all its decimals, and with any leading zeros or unit that it shows."""
    if abs(value) >= 10**_EXACT_DIGITS:
        return f"{value:.5E}"  # It has lost digits, so it must not be accepted as an id.
    number = Decimal(f"{value:.{_EXACT_DIGITS}g}")
    digits = _FORMAT_EXTRAS.sub("", number_format)
    if "%" in digits:
        return f"{(number * 100).normalize():f}%"
    if unit := _UNIT_OF_TIME.search(number_format):
        return f"{number:f} {unit[1]}"
    return f"{number:f}".zfill(len(digits) if set(digits) == {"0"} else 0)
