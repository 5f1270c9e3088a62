"""Reading rosters in any encoding and CSV dialect."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.core.errors import UsageError
from grader.course.roster import parse_roster
from grader.course.spreadsheet import parse_spreadsheet
from grader.course.text_file import decode_table_file, decode_text_file
from tests.course.helpers import CANVAS, LIST, MOODLE, SAVE_METHODS, load_class


def read_roster(content):
    data = content.encode() if isinstance(content, str) else content
    roster = parse_roster(decode_table_file("roster.csv", data))
    return roster.kind, [(student.name, student.ids) for student in roster.students]


def test_canvas_moodle_and_plain_rosters_are_recognised():
    kind, students = read_roster(CANVAS)
    assert (kind, students[1]) == ("canvas", ("B, Stüdent", ("1002", "00072", "student-b")))
    assert len(students) == 3
    kind, students = read_roster(MOODLE)
    assert (kind, students[0][0], students[0][1][0]) == ("moodle", "Student A", "11")
    kind, students = read_roster(LIST)
    assert (kind, students[2]) == ("list", ("Student C", ("0073", "student-c@example.org")))


@pytest.mark.parametrize("method", SAVE_METHODS)
@pytest.mark.parametrize("text", [CANVAS, MOODLE, LIST], ids=["canvas", "moodle", "list"])
def test_encoding_and_csv_dialect_do_not_change_the_students(text, method):
    assert read_roster(SAVE_METHODS[method](text)) == read_roster(text)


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
def test_names_and_ids_are_read_from_a_plain_list(text, students):
    assert read_roster(text) == ("list", students)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PK\x03\x04\x14\x00", r"workbook \(\.xlsx.*CSV UTF-8"),
        (b"\xd0\xcf\x11\xe0\xa1", r"\.xls\)"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\0\0\0", "not a text file"),
        ("", "is empty"),
        (LIST.replace("Student A", "A\0"), "zero byte"),
        ("name\nÄö Üé\nB".encode() + b"\xe9\n", "line 3: This line is not valid utf-8"),
        ("7,Student A\n", "no header row"),
        ("id,name\n", "lists no students"),
        ('id,name\n\n7,"Student A\n8,B\n', "line 3: A quotation mark"),
        ('id,name\n7,"A\nB"\n8,B, Student\n', "line 4: This row has more cells"),
        ("id,name\n1.23457E+11,A\n", "line 2: A spreadsheet program has rounded"),
        (MOODLE.replace("Participant 12", "Total"), "line 4: 'Total' is not a Moodle"),
    ],
)
def test_a_bad_roster_is_refused_with_the_cause(content, cause):
    with pytest.raises(UsageError, match=cause):
        read_roster(content)


def test_a_guessed_code_page_is_reported(tmp_path):
    assert "cp1252" in load_class(tmp_path, [], roster=LIST.encode("cp1252")).notices[0]
    assert load_class(tmp_path, [], roster=LIST).notices == []


@pytest.mark.parametrize(
    ("reason", "encoding"), [("补交作业", "gbk"), ("지각 제출", "cp949"), ("Geprüft", "cp1252")]
)
def test_overrides_in_a_code_page_are_read_with_a_warning(tmp_path, reason, encoding):
    overrides = f"id,score,reason\n0071,4,{reason}\n".encode(encoding)
    course = load_class(tmp_path, [], roster=LIST, overrides=overrides)
    assert course.rows[0].override.reason == reason
    (notice,) = course.notices
    assert f"overrides file is not UTF-8, so it was read as {encoding}" in notice
    assert reason.split()[0] in notice


CELL = st.text(alphabet='ab ,;\t"\n\r', max_size=6)


@given(st.lists(st.tuples(CELL, CELL), max_size=4), st.sampled_from(",;\t"))
def test_reads_what_the_csv_module_writes_and_changes_only_the_chosen_cell(rows, separator):
    def make_csv(first):
        out = io.StringIO()
        table = [("id", "x", "y"), *((first, *row) for row in rows)]
        csv.writer(out, delimiter=separator).writerows(table)
        return out.getvalue().encode()

    sheet = parse_spreadsheet(decode_text_file("f", make_csv("old")), {"id", "x", "y"}, "")
    assert [r.cells[1:] for r in sheet.rows] == [[" ".join(c.split()) for c in r] for r in rows]
    assert sheet.replace_column(0, {row.line: "new" for row in sheet.rows}) == make_csv("new")
