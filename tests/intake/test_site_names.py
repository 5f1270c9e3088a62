"""Names in a download that could be misread: numbers, dashes and invisible marks."""

from datetime import datetime

import pytest

from grader.core.report import escape_unprintable
from grader.core.submission import Person
from tests.intake.builders import CODE, OTHER, read_class, write_files


def read_ids(folder, *names):
    rows, notes = read_class(write_files(folder, dict.fromkeys(names, CODE)))
    return {id: receipt.people[0].ids for id, (receipt, _) in rows.items()}, notes


@pytest.mark.parametrize(
    ("names", "ids"),
    [
        (
            ["team_1_1001_5001_huffman.py", "team_2_1002_5002_huffman.py"],
            {"team_1_1001": "1001", "team_2_1002": "1002"},
        ),
        (["team_1_1001_5001_huffman.py", "team_1_1001_5002_node.py"], {"team_1_1001": "1001"}),
        (["team_01_7_12_huffman.py"], {"team_01_7": "7"}),
        (["team_1_LATE_1001_5001_2_huffman.py"], {"team_1_1001": "1001"}),
        (
            ["cs_2026_1001_5001_huffman.py", "red_1_1002_text.html", "c_1003_5003_huffman.py"],
            {"cs_2026_1001": "1001", "red_1_1002": "1002", "c_1003": "1003"},
        ),
        (["a_7_12_01_huffman.py"], {"a_7": "7"}),
        (["a_7_12_3_huffman.py", "a_7_13_4_node.py"], {"a_7": "7"}),
        (["a_7_12_3_huffman.py", "a_7_13_node.py"], {"a_7": "7"}),
        (["a_LATE_7_12_3_huffman.py"], {"a_7": "7"}),
        (["a_7_12_2026_huffman.py", "a_8_13_2026_huffman.py"], {"a_7": "7", "a_8": "8"}),
        (["a_7_5001_20260001_huffman.py", "b_8_5002_huffman.py"], {"a_7": "7", "b_8": "8"}),
    ],
)
def test_the_canvas_user_id_is_found_among_other_numbers(tmp_path, names, ids):
    assert read_ids(tmp_path, *names) == ({id: (user,) for id, user in ids.items()}, ())


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("team_1_1001_5001_huffman.py", {"team_1_1001": ("1001", "1")}),
        ("a_1001_5001_2026_huffman.py", {"a_1001": ("1001", "5001")}),
    ],
)
def test_an_unclear_canvas_name_keeps_both_ids_and_gets_a_note(tmp_path, name, ids):
    found, (note,) = read_ids(tmp_path, name)
    assert found == ids
    assert name in note


def test_a_class_with_its_own_numbering_is_not_one_canvas_group(tmp_path):
    ids = ["cs_101_2026_1001_huffman", "cs_101_2026_1002_huffman"]
    assert list(read_ids(tmp_path, *(f"{id}.py" for id in ids))[0]) == ids


def test_an_anonymous_canvas_download_is_explained_and_has_no_user_ids(tmp_path):
    ids, (note,) = read_ids(tmp_path, "anon_aB3xZ_5001_huffman.py", "anon_12345_5002_huffman.py")
    assert ids == {"anon_aB3xZ": ("aB3xZ",), "anon_12345": ("anon_12345",)}
    assert "turn off anonymous grading" in note


@pytest.mark.parametrize("separator", ["/", " - ", " - 2026 - "])
@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("Student A- Oct {}, 2026 1022 AM", "Student A"),
        ("Student A-B- Oct {}, 2026 1022 AM", "Student A-B"),
        ("Student - A- {} October 2026 1022", "Student - A"),
        ("Student A- - Oct {}, 2026 1022 AM", "Student A-"),
        ("\u202bStudent A\u202c - \u200eOct \u200e{}, 2026 1022\u202fAM", "Student A"),
    ],
)
def test_a_brightspace_name_ends_at_the_dash_before_the_date(tmp_path, written, name, separator):
    files = {
        f"1001-2001 - {written.format(day)}{separator}huffman.py": code
        for day, code in [(9, OTHER), (10, CODE)]
    }
    ((receipt, submission),) = read_class(write_files(tmp_path, files))[0].values()
    assert receipt.people == (Person(name, ("1001",)),)
    assert receipt.submitted_at == datetime(2026, 10, 10, 10, 22)
    assert submission.files == {"huffman.py": CODE}


def test_a_brightspace_name_may_follow_the_students_own_id(tmp_path):
    files = {"1001-2001 - N0071 - Student A- 10 October 2026 1022 - huffman.py": CODE}
    ((receipt, _),) = read_class(write_files(tmp_path, files))[0].values()
    assert receipt.people == (Person("Student A", ("1001", "N0071")),)


@pytest.mark.parametrize("mark", "\u061c\u200e\u200f\u202a\u202c\u202e\u2066\u2069\ufeff")
def test_invisible_marks_are_removed_from_ids_and_names(tmp_path, mark):
    files = {
        f"{mark}Student A{mark}_11{mark}_assignsubmission_file/huffman.py": CODE,
        f"{mark}student-b/{mark}huffman.py": CODE,
        f"{mark}student-b/notes.py": OTHER,
    }
    rows, _ = read_class(write_files(tmp_path, files))
    assert {id: (r.people[0], s.files["huffman.py"]) for id, (r, s) in rows.items()} == {
        "Student A_11": (Person("Student A", ("11",)), CODE),
        "student-b": (Person("", ("student-b",)), CODE),
    }


def test_a_report_does_not_change_any_id(tmp_path):
    ids, _ = read_ids(tmp_path, "a\uffff.py", "b\u2028.py", "c\x7f.py", "d\u202d.py")
    assert list(map(escape_unprintable, ids)) == list(ids) == ["a_", "b_", "c_", "d"]
