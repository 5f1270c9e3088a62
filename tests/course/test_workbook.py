"""Rosters and overrides in Excel workbooks."""

import csv
import io
import zipfile
from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest

from grader.core.errors import UsageError
from grader.course.text_file import decode_table_file
from tests.course.helpers import CANVAS, LIST, load_class
from tests.course.workbooks import make_workbook
from tests.intake.builders import make_zip

CLASS = [["id", "name"], [71, "Student A"]]


def edit_sheet(workbook, old, new):
    """Change the XML of the first filled sheet, to give it what openpyxl does not write."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    path = "xl/worksheets/sheet2.xml"
    assert old in files[path]
    return make_zip(files | {path: files[path].replace(old, new)})


def test_a_canvas_gradebook_in_a_workbook_is_filled_in_as_csv(tmp_path):
    rows = list(csv.reader(io.StringIO(CANVAS)))
    rows[2][6], rows[3][1] = 20, 1001
    course = load_class(tmp_path, [], roster=make_workbook(Grades=rows))
    written = course.gradebook.fill({course.roster.students[0]: Decimal(50)}).decode()
    expected = CANVAS.replace("20.00", "20").replace("4.50,,", "4.50,10.00,")
    assert written.splitlines() == expected.splitlines()


def test_overrides_are_read_from_a_workbook(tmp_path):
    rows = [
        ["id", "score", "reason", "extension"],
        [71, 72.5, "Stüdent 学生"],
        [72, None, None, (date(2026, 11, 12), "dd/mm/yyyy")],
        [73, None, None, (timedelta(hours=36), "[h]:mm")],
    ]
    course = load_class(tmp_path, [], roster=LIST, overrides=make_workbook(Overrides=rows))
    assert [(r.override.score, r.override.reason, r.override.extra_time) for r in course.rows] == [
        (Decimal("72.5"), "Stüdent 学生", None),
        (None, "", datetime(2026, 11, 12, 23, 59, 59)),
        (None, "", timedelta(hours=36)),
    ]


def test_each_value_is_read_as_staff_meant_it():
    texts = {
        (71, "00000"): "00071",
        (123456789012, "General"): "123456789012",
        (0.1 + 0.2, "General"): "0.3",
        (72.625, "0.0"): "72.625",
        (0.85, "0%"): "85%",
        (36, '0" hours"'): "36 hours",
        (datetime(2026, 11, 12), "[$-x-sysdate]dddd, mmmm dd"): "2026-11-12",
        (datetime(2026, 11, 12), "DD.MM.YYYY HH:MM"): "2026-11-12 00:00:00",
        (datetime(2026, 11, 12, 16, 59, 59, 997000), "dd/mm/yyyy"): "2026-11-12 17:00:00",
    }
    file = decode_table_file("f", make_workbook(Values=[[cell] for cell in texts]))
    assert file.sheets[0].text.splitlines() == list(texts.values())


@pytest.mark.parametrize(
    ("saved", "text"),
    [
        (b"><f>1+1</f><v>2</v>", "2"),
        (b' t="str"><f>1+1</f><v></v>', ""),
        (b' t="str"><f>1+1</f><v>=A1</v>', '"=""=A1"""'),
    ],
)
def test_a_formula_gives_its_saved_result_as_plain_text(saved, text):
    workbook = edit_sheet(make_workbook(Values=[["=1+1"]]), b"><f>1+1</f><v />", saved)
    assert "".join(sheet.text for sheet in decode_table_file("f", workbook).sheets).strip() == text


def test_the_only_visible_table_is_read_whatever_size_it_records(tmp_path):
    workbook = make_workbook(Class=CLASS, Notes=[["Autumn"]], Old=CLASS, hidden=["Old"])
    roster = load_class(tmp_path, [], roster=edit_sheet(workbook, b"A1:B2", b"A1:A1")).roster
    assert [(student.id, student.name) for student in roster.students] == [("71", "Student A")]


@pytest.mark.parametrize(
    ("option", "sheets", "cause"),
    [
        ("roster", {"A": CLASS, "B": CLASS}, "could read sheet 'A' or sheet 'B'. Hide"),
        ("roster", {}, "is empty"),
        ("roster", {"A": [["Autumn"]]}, "no header row"),
        ("roster", {"A": [*CLASS, [72, "B\nC"], [], [10**16 + 1]]}, "'A', row 5: .* rounded an id"),
        ("overrides", {"A": [["id", "score"], [71, (0.85, "0%")]]}, "row 2: The score '85%'"),
        ("overrides", {"A": [["id", "score"], [71, "=1+1"]]}, "row 2: A formula has no saved"),
        ("late_policy", {"A": CLASS}, "is a workbook"),
    ],
)
def test_an_unclear_workbook_is_refused_with_the_cause(tmp_path, option, sheets, cause):
    with pytest.raises(UsageError, match=cause):
        load_class(tmp_path, [], **{option: make_workbook(**sheets)})


def test_a_sheet_with_a_very_distant_cell_is_refused():
    workbook = edit_sheet(make_workbook(A=[*CLASS, *[[]] * 400, [72]]), b'"B2"', b'"XFD2"')
    with pytest.raises(UsageError, match="too large"):
        decode_table_file("f", workbook)
