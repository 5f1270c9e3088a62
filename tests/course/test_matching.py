"""Matching submissions to the students on a roster."""

import pytest

from grader.core.submission import Person, Receipt
from tests.course.helpers import (
    CANVAS,
    LIST,
    MOODLE,
    load_class,
    make_receipt,
    select_columns,
    write_outputs,
)
from tests.reporting.reports import scored_report

SAME_NAMES = "id,name\n1,Student A\n2,Student A\n3,Student B\n"
TEAMS = """\
Identifier,Full name,Group,Grade,Maximum Grade
Participant 11,Student A,Team 3,,10.00
Participant 12,Student B,Team 3,,10.00
Participant 77,Student C,Team 4,,10.00
"""


@pytest.mark.parametrize(
    ("roster", "receipt", "ids"),
    [
        (LIST, make_receipt("0071"), ["0071"]),
        (LIST, make_receipt("71"), ["0071"]),
        (LIST, make_receipt("Student-A"), ["0071"]),
        (LIST, make_receipt("b_student"), ["0072"]),
        (LIST, make_receipt("b_student", "folder", "", "b_student"), ["0072"]),
        (LIST, make_receipt("x", "gradescope", "Other Name", "STUDENT-C@example.org"), ["0073"]),
        (LIST, make_receipt("x", "canvas", "bstüdent", "1002"), ["0072"]),
        (LIST, make_receipt("student-z"), [None]),
        (LIST, make_receipt("x", "gradescope", "", "student-a@elsewhere.example"), [None]),
        ("id\n7\n007\n", make_receipt("007"), ["007"]),
        (SAME_NAMES, make_receipt("x", "gradescope", "Student A", "2"), ["2"]),
        # 1002 is also the SIS id of the first student.
        (CANVAS, make_receipt("x", "canvas", "bstudent", "1002"), ["1002"]),
        # A student with the same name, who has left the course.
        (CANVAS, make_receipt("x", "canvas", "astudent", "1500"), [None]),
        (MOODLE, make_receipt("x", "moodle", "Participant", "12"), ["12"]),
        # A participant number is not a student number.
        (LIST, make_receipt("x", "moodle", "Student C", "71"), ["0073"]),
        (LIST, make_receipt("x", "moodle", "Student Z", "71"), [None]),
        (LIST, make_receipt("x", "moodle", "Student Z", "71", "student-z"), [None]),
        (LIST, make_receipt("x", "moodle", "", "71"), [None]),
        (TEAMS, make_receipt("x", "moodle", "Team 3", "77"), ["11", "12"]),
        (TEAMS, make_receipt("x", "moodle", "Renamed team", "77"), [None]),
        (TEAMS, make_receipt("x", "moodle", "Team 3-Student B", "12"), ["12"]),
    ],
)
def test_a_submission_is_matched_to_its_students(tmp_path, roster, receipt, ids):
    rows = load_class(tmp_path, [receipt], roster=roster).rows
    assert [row.student and row.student.id for row in rows if row.receipt] == ids


@pytest.mark.parametrize(
    ("roster", "receipt"),
    [
        (SAME_NAMES, make_receipt("Student A")),
        ("id\n07\n007\n", make_receipt("7")),
        (LIST, make_receipt("x", "gradescope", "", "0071", "student-b@example.org")),
    ],
)
def test_an_ambiguous_match_is_flagged_and_not_guessed(tmp_path, roster, receipt):
    rows = write_outputs(tmp_path, [receipt], [scored_report(receipt.id)], roster=roster)
    assert rows[0]["attention"] == "Could be more than one student"
    assert select_columns(rows[1:3], "status", "score") == [("missing", "")] * 2
    assert "(roster line 3)" in (tmp_path / "out/index.html").read_text("utf-8")


def test_every_group_member_gets_the_score_and_unmatched_people_are_flagged(tmp_path):
    people = (Person("", ("0071",)), Person("", ("0072",)), Person("Student Z", ("99",)))
    rows = write_outputs(
        tmp_path, [Receipt("pair", "gradescope", people)], [scored_report("pair", 80)], roster=LIST
    )
    assert select_columns(rows, "submission", "student_id", "status", "score", "attention") == [
        ("pair", "0071", "graded", "80", ""),
        ("pair", "0072", "graded", "80", ""),
        ("pair", "99", "graded", "80", "Not on the roster"),
        ("", "0073", "missing", "", "No submission"),
    ]


def test_two_submissions_of_one_student_need_an_override(tmp_path):
    receipts = [make_receipt("student-a"), make_receipt("A Student")]
    reports = [scored_report("student-a", 50), scored_report("A Student", 90)]
    gradebook = tmp_path / "out/canvas-gradebook.csv"
    rows = write_outputs(tmp_path, receipts, reports, roster=CANVAS)
    assert select_columns(rows[:2], "attention") == [("More than one submission",)] * 2
    assert gradebook.read_bytes() == CANVAS.encode()

    rows = write_outputs(
        tmp_path, receipts, reports, roster=CANVAS, overrides="id,score\nA Student,90\n"
    )
    assert select_columns(rows[:2], "attention") == [("",)] * 2
    assert gradebook.read_bytes() == CANVAS.replace("4.50,,", "4.50,18.00,").encode()
