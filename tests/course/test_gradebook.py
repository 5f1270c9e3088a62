import zipfile

import pytest

from grader.core.errors import UsageError
from tests.course.classes import CANVAS, LIST, MOODLE, load, receipt, run
from tests.course.test_roster import SAVED, resaved
from tests.reporting.reports import full_report, scored_report, ungraded_report

FILLED = CANVAS.replace("4.50,,", "4.50,14.53,")
GERMAN = """\
ID;Vollständiger Name;Status;Bewertung;Bestwertung;Zuletzt geändert (Abgabe);Geändert (Bewertung)
Teilnehmer/in11;Student A;Abgegeben;;10,00;-;-
"""


def canvas(folder, roster, **options):
    """Student A has 72.625 of 100, B was rejected, and C handed nothing in."""
    receipts = [receipt("a", "canvas", "astudent", "1001"), receipt("b", "canvas", "", "1002")]
    rows = run(
        folder,
        receipts,
        [scored_report("a", "72.625"), ungraded_report("b")],
        roster=roster,
        **options,
    )
    return (folder / "out/canvas-gradebook.csv").read_bytes(), rows


def moodle(folder, roster, **options):
    receipts = [receipt("a", "moodle", "Student A", "11")]
    rows = run(folder, receipts, [scored_report("a", 75)], roster=roster, **options)
    return (folder / "out/moodle-worksheet.csv").read_bytes().decode(), rows


@pytest.mark.parametrize("way", sorted(SAVED.keys() - {"title", "empty rows"}))
def test_only_the_graded_cell_changes_and_it_is_scaled(tmp_path, way):
    expected = SAVED[way](FILLED)
    written, _ = canvas(tmp_path, SAVED[way](CANVAS))
    assert written == (expected.encode() if isinstance(expected, str) else expected)


def test_rows_that_would_stop_the_import_are_left_out(tmp_path):
    assert canvas(tmp_path, "Class list\n\n" + CANVAS + ",,\n")[0] == FILLED.encode()


@pytest.mark.parametrize("separator", ",;")
def test_the_decimal_comma_is_kept(tmp_path, separator):
    def local(text):
        piped = resaved(text, delimiter="|").replace(".", ",")
        rows = ([cell.strip('"') for cell in line.split("|")] for line in piped.splitlines())
        quoted = ([f'"{cell}"' if separator in cell else cell for cell in row] for row in rows)
        return "".join(separator.join(row) + "\n" for row in quoted)

    assert canvas(tmp_path, local(CANVAS))[0] == local(FILLED).encode()


@pytest.mark.parametrize("column", ["quiz", "Quiz (2000)", "2000"])
def test_a_chosen_column(tmp_path, column):
    assert canvas(tmp_path, CANVAS, column=column)[0] == CANVAS.replace("4.50", "3.63").encode()


def test_a_column_is_appended_if_none_has_the_title(tmp_path):
    roster = CANVAS.replace("Huffman Coding", "Huffman coding quiz")
    added = ["Huffman coding", "", "100.00", "72.63", "", "", ""]
    lines = [f"{line},{cell}\n" for line, cell in zip(roster.splitlines(), added, strict=True)]
    assert canvas(tmp_path, roster)[0] == "".join(lines).encode()
    assert "was added" in (tmp_path / "out/index.html").read_text("utf-8")


def test_full_width_brackets_in_the_title(tmp_path):
    assert b",14.53," in canvas(tmp_path, CANVAS.replace(" (2001)", "（2001）"))[0]


def test_a_maximum_in_thousands(tmp_path):
    assert b",726.25," in canvas(tmp_path, CANVAS.replace("20.00", '"1,000.00"'))[0]


def test_an_excused_student_stays_excused(tmp_path):
    roster = CANVAS.replace("4.50,,", "4.50,EX,").replace(",7.00,", ",EX,")
    written, rows = canvas(tmp_path, roster)
    assert written == roster.encode()
    assert (rows[0]["attention"], rows[2]["attention"]) == ("Not entered in the gradebook", "")


def test_moodle_worksheet(tmp_path):
    assert moodle(tmp_path, MOODLE)[0] == MOODLE.replace("Submitted,,", "Submitted,7.50,", 1)


def test_a_locked_moodle_grade_is_left_and_listed(tmp_path):
    written, rows = moodle(tmp_path, MOODLE.replace("Yes", "No", 1))
    assert "7.50" not in written
    assert rows[0]["attention"] == "Not entered in the gradebook"


def test_a_translated_moodle_worksheet(tmp_path):
    assert moodle(tmp_path, GERMAN, column="Bewertung")[0] == GERMAN.replace(";;", ";7,50;")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"roster": CANVAS, "column": "Qiuz (2000)"}, r"Did you mean 'Quiz \(2000\)'"),
        ({"roster": CANVAS, "column": "ID"}, "imports no scores from 'ID'"),
        ({"roster": CANVAS, "column": "Current Score"}, "imports no scores"),
        ({"roster": CANVAS.replace("Quiz", "huffman")}, "could go in .* or .*--column"),
        ({"roster": CANVAS.replace("20.00", '"1,000"')}, "line 3: .* thousands"),
        ({"roster": CANVAS.replace("20.00", "many")}, "line 3: the maximum"),
        ({"roster": MOODLE.replace("Maximum Grade", "Scale")}, "grade type to Point"),
        ({"roster": MOODLE, "column": "Status"}, "'Status' is not the worksheet's grade column"),
        ({"roster": GERMAN}, "another language"),
        ({"roster": LIST, "column": "Grade"}, "is neither"),
        ({"column": "Grade"}, "needs --roster"),
    ],
)
def test_refusals(tmp_path, options, cause):
    with pytest.raises(UsageError, match=cause):
        load(tmp_path, [], **options)


@pytest.mark.parametrize(
    ("entry", "folder"),
    [
        ("Stüdent A_11_assignsubmission_file", "Stüdent A_11_assignsubmission_file"),
        ("Student A_11_assignsubmission_file_/", "Student A_11_assignsubmission_file_"),
        ("Student A_11_assignsubmission_file_huffman.py", "Student A_11_assignsubmission_file"),
        ("../wrapper/Student A_11_assignsubmission_file", "Student A_11_assignsubmission_file"),
    ],
)
def test_moodle_feedback_holds_the_students_copy(tmp_path, entry, folder):
    run(tmp_path, [receipt("a", "moodle", "Student A", "11", entry=entry)], [full_report("a")])
    with zipfile.ZipFile(tmp_path / "out/moodle-feedback.zip") as archive:
        assert archive.namelist() == [f"{folder}/feedback.html"]
        page = archive.read(f"{folder}/feedback.html")
    assert page == (tmp_path / "out/feedback/a.html").read_bytes()
    assert b"IndexError" in page
    assert b"SECRET" not in page
