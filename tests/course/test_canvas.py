"""Finding the right row and the right column of a Canvas gradebook."""

import pytest

from grader.intake.download import list_class
from tests.course.helpers import CANVAS, load_class
from tests.intake.builders import CODE, write_files


@pytest.mark.parametrize(
    ("file", "student"),
    [
        ("team_1_1003_5001_huffman.py", "1003"),
        ("cs_2026_1003_5001_huffman.py", "1003"),
        ("astudent_1001_5001_2026_huffman.py", "1001"),
        ("astudent_1001_1003_2026_huffman.py", "1001"),
        ("cs_1001_1003_5001_huffman.py", None),
    ],
)
def test_the_gradebook_decides_which_number_is_the_user_id(tmp_path, file, student):
    (entry,) = list_class(write_files(tmp_path / "download", {file: CODE})).entries
    row = load_class(tmp_path, [entry.receipt], roster=CANVAS).rows[0]
    assert (row.student and row.student.id) == student


def test_direction_marks_in_a_gradebook_are_ignored(tmp_path):
    roster = CANVAS.replace('"A, Student",1001', '"\u202bA, Student\u202c",\u20661001\u2069')
    student = load_class(tmp_path, [], roster=roster).roster.students[0]
    assert (student.name, student.id) == ("A, Student", "1001")
