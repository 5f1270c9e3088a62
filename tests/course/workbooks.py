"""Build Excel workbooks for tests."""

import io

from openpyxl import Workbook


def make_workbook(hidden=(), **sheets):
    """Return an .xlsx file. A sheet is a list of rows, and a cell may be (value, number format)."""
    book = Workbook()  # Its first sheet stays empty.
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row, cells in enumerate(rows, 1):
            for column, cell in enumerate(cells, 1):
                value, number_format = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.cell(row, column, value).number_format = number_format
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
