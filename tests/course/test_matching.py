import pytest

from grader.core.submission import Person, Receipt
from tests.course.classes import CANVAS, LIST, MOODLE, columns, load, receipt, run
from tests.reporting.reports import scored_report

NAMESAKES = "id,name\n1,Student A\n2,Student A\n3,Student B\n"
TEAMS = """\
Identifier,Full name,Group,Grade,Maximum Grade
Participant 11,Student A,Team 3,,10.00
Participant 12,Student B,Team 3,,10.00
Participant 77,Student C,Team 4,,10.00
"""


@pytest.mark.parametrize(
    ("roster", "handed_in", "ids"),
    [
        (LIST, receipt("0071"), ["0071"]),
        (LIST, receipt("71"), ["0071"]),
        (LIST, receipt("Student-A"), ["0071"]),
        (LIST, receipt("b_student"), ["0072"]),
        (LIST, receipt("b_student", "folder", "", "b_student"), ["0072"]),
        (LIST, receipt("x", "gradescope", "Other Name", "STUDENT-C@example.org"), ["0073"]),
        (LIST, receipt("x", "canvas", "bstüdent", "1002"), ["0072"]),
        (LIST, receipt("student-z"), [None]),
        (LIST, receipt("x", "gradescope", "", "student-a@elsewhere.example"), [None]),
        ("id\n7\n007\n", receipt("007"), ["007"]),
        (NAMESAKES, receipt("x", "gradescope", "Student A", "2"), ["2"]),
        # 1002 is also the SIS id of the first student.
        (CANVAS, receipt("x", "canvas", "bstudent", "1002"), ["1002"]),
        # A namesake who has left the course.
        (CANVAS, receipt("x", "canvas", "astudent", "1500"), [None]),
        (MOODLE, receipt("x", "moodle", "Participant", "12"), ["12"]),
        # A participant number is not a student number.
        (LIST, receipt("x", "moodle", "Student C", "71"), ["0073"]),
        (LIST, receipt("x", "moodle", "Student Z", "71"), [None]),
        (LIST, receipt("x", "moodle", "Student Z", "71", "student-z"), [None]),
        (LIST, receipt("x", "moodle", "", "71"), [None]),
        (TEAMS, receipt("x", "moodle", "Team 3", "77"), ["11", "12"]),
        (TEAMS, receipt("x", "moodle", "Renamed team", "77"), [None]),
        (TEAMS, receipt("x", "moodle", "Team 3-Student B", "12"), ["12"]),
    ],
)
def test_who_a_submission_belongs_to(tmp_path, roster, handed_in, ids):
    rows = load(tmp_path, [handed_in], roster=roster).rows
    assert [row.student and row.student.id for row in rows if row.receipt] == ids


@pytest.mark.parametrize(
    ("roster", "handed_in"),
    [
        (NAMESAKES, receipt("Student A")),
        ("id\n07\n007\n", receipt("7")),
        (LIST, receipt("x", "gradescope", "", "0071", "student-b@example.org")),
    ],
)
def test_it_never_guesses_between_two(tmp_path, roster, handed_in):
    rows = run(tmp_path, [handed_in], [scored_report(handed_in.id)], roster=roster)
    assert rows[0]["attention"] == "Could be more than one student"
    assert columns(rows[1:3], "status", "score") == [("missing", "")] * 2
    assert "(roster line 3)" in (tmp_path / "out/index.html").read_text("utf-8")


def test_everyone_on_a_receipt_gets_the_score_and_both_kinds_of_stray_are_listed(tmp_path):
    people = (Person("", ("0071",)), Person("", ("0072",)), Person("Student Z", ("99",)))
    rows = run(
        tmp_path, [Receipt("pair", "gradescope", people)], [scored_report("pair", 80)], roster=LIST
    )
    assert columns(rows, "submission", "student_id", "status", "score", "attention") == [
        ("pair", "0071", "graded", "80", ""),
        ("pair", "0072", "graded", "80", ""),
        ("pair", "99", "graded", "80", "Not on the roster"),
        ("", "0073", "missing", "", "No submission"),
    ]


def test_two_submissions_of_one_student_wait_for_an_override(tmp_path):
    receipts = [receipt("student-a"), receipt("A Student")]
    reports = [scored_report("student-a", 50), scored_report("A Student", 90)]
    gradebook = tmp_path / "out/canvas-gradebook.csv"
    rows = run(tmp_path, receipts, reports, roster=CANVAS)
    assert columns(rows[:2], "attention") == [("More than one submission",)] * 2
    assert gradebook.read_bytes() == CANVAS.encode()

    rows = run(tmp_path, receipts, reports, roster=CANVAS, overrides="id,score\nA Student,90\n")
    assert columns(rows[:2], "attention") == [("",)] * 2
    assert gradebook.read_bytes() == CANVAS.replace("4.50,,", "4.50,18.00,").encode()
