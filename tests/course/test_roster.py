import codecs
import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.core.errors import UsageError
from grader.course.roster import parse_roster
from grader.course.spreadsheet import read_sheet
from grader.course.text_file import decode_text_file
from tests.course.classes import CANVAS, LIST, MOODLE, load


def read(content):
    data = content.encode() if isinstance(content, str) else content
    roster = parse_roster(decode_text_file("roster.csv", data))
    return roster.kind, [(student.name, student.ids) for student in roster.students]


def resaved(text, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(csv.reader(io.StringIO(text)))
    return out.getvalue()


SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "mac roman": lambda text: text.encode("mac_roman"),
    "decomposed": lambda text: text.replace("ü", "u\u0308"),
    "semicolons": lambda text: resaved(text, delimiter=";"),
    "tabs": lambda text: resaved(text, delimiter="\t"),
    "all quoted": lambda text: resaved(text, quoting=csv.QUOTE_ALL),
    "old mac": lambda text: text.replace("\n", "\r"),
    "title": lambda text: "sep=,\nStudent,\nClass list; autumn,,\n,,\n\n" + text,
    "empty rows": lambda text: text + ",,\n\n \n",
    "upper case": lambda text: text.partition("\n")[0].upper() + text[text.index("\n") :],
    "no last line end": str.rstrip,
}


def test_each_kind_is_recognised():
    kind, students = read(CANVAS)
    assert (kind, students[1]) == ("canvas", ("B, Stüdent", ("1002", "00072", "student-b")))
    assert len(students) == 3
    kind, students = read(MOODLE)
    assert (kind, students[0][0], students[0][1][0]) == ("moodle", "Student A", "11")
    kind, students = read(LIST)
    assert (kind, students[2]) == ("list", ("Student C", ("0073", "student-c@example.org")))


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("text", [CANVAS, MOODLE, LIST], ids=["canvas", "moodle", "list"])
def test_how_it_was_saved_makes_no_difference(text, way):
    assert read(SAVED[way](text)) == read(text)


@pytest.mark.parametrize(
    ("text", "students"),
    [
        ("Name\nA, Student\n", [("A, Student", ())]),
        ("Surname;First name;E-Mail\nA;Student;a@x\n", [("Student A", ("a@x",))]),
        ('id, name\n="007", "A, Student" \n', [("A, Student", ("007",))]),
        ("OrgDefinedId,Username\n#7,#student-a\n", [("", ("7", "student-a"))]),
        ("id,name,class\n7,A,S1\nid,name,class\n7,A,S2\n", [("A", ("7",))]),
        ("name\nA\nA\n", [("A", ()), ("A", ())]),
        ("id,name\n7,Студент Один\n".encode("cp1251"), [("Студент Один", ("7",))]),
        ("id,name\n7,学生甲\n8,学生乙\n".encode("gbk"), [("学生甲", ("7",)), ("学生乙", ("8",))]),
    ],
)
def test_plain_lists(text, students):
    assert read(text) == ("list", students)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PK\x03\x04\x14\x00", r"workbook \(\.xlsx.*CSV UTF-8"),
        (b"\xd0\xcf\x11\xe0\xa1", r"\.xls\)"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\0\0\0", "not a text file"),
        ("", "is empty"),
        (LIST.replace("Student A", "A\0"), "zero byte"),
        ("name\nÄö Üé\nB".encode() + b"\xe9\n", "line 3: this is not valid utf-8"),
        ("7,Student A\n", "no header row"),
        ("id,name\n", "lists no students"),
        ('id,name\n\n7,"Student A\n8,B\n', "line 3: a quotation mark"),
        ('id,name\n7,"A\nB"\n8,B, Student\n', "line 4: there are more cells"),
        ("id,name\n1.23457E+11,A\n", "line 2: a spreadsheet has rounded"),
        (MOODLE.replace("Participant 12", "Total"), "line 4: 'Total' is not a Moodle"),
    ],
)
def test_a_bad_roster_is_refused_with_the_cause(content, cause):
    with pytest.raises(UsageError, match=cause):
        read(content)


def test_a_guessed_code_page_is_announced(tmp_path):
    assert "cp1252" in load(tmp_path, [], roster=LIST.encode("cp1252")).notices[0]
    assert load(tmp_path, [], roster=LIST).notices == []


CELL = st.text(alphabet='ab ,;\t"\n\r', max_size=6)


@given(st.lists(st.tuples(CELL, CELL), max_size=4), st.sampled_from(",;\t"))
def test_reads_what_the_csv_module_writes_and_changes_only_the_chosen_cell(rows, separator):
    def text(first):
        out = io.StringIO()
        table = [("id", "x", "y"), *((first, *row) for row in rows)]
        csv.writer(out, delimiter=separator).writerows(table)
        return out.getvalue().encode()

    sheet = read_sheet(decode_text_file("f", text("old")), {"id", "x", "y"}, "")
    assert [r.cells[1:] for r in sheet.rows] == [[" ".join(c.split()) for c in r] for r in rows]
    assert sheet.rewritten(0, {row.line: "new" for row in sheet.rows}) == text("new")
