"""Make classes of distinct submissions from the known answers of huffman-tuples."""

from collections.abc import Sequence
from itertools import cycle
from pathlib import Path

from grader.assignment.load import load_assignment
from grader.engine.validation.known_answers import KnownAnswer, read_known_answers

ASSIGNMENT = "huffman-tuples"
_KNOWN_ANSWERS = read_known_answers(load_assignment(ASSIGNMENT))
RIGHT = [answer for answer in _KNOWN_ANSWERS if answer.kind in ("model", "right")]
WRONG = [a for a in _KNOWN_ANSWERS if a.kind == "wrong" and "endless" not in a.label]
"""The answer that hangs is left out, because the other graders have no time limit."""


def mixed_answers(size: int) -> list[KnownAnswer]:
    """Return answers of which every third is wrong, spread over all of the wrong answers."""
    right = cycle(RIGHT)
    wrong = (WRONG[n * 37 % len(WRONG)] for n in range(size))
    return [next(wrong if number % 3 == 2 else right) for number in range(size)]


def write_class(folder: Path, answers: Sequence[KnownAnswer]) -> list[Path]:
    """Write a folder for each student, and return the folders. No two files are identical."""
    students = [folder / f"student-{number:05}" for number in range(len(answers))]
    for student, answer in zip(students, answers, strict=True):
        for name, content in answer.files.items():
            (student / name).parent.mkdir(parents=True, exist_ok=True)
            (student / name).write_bytes(content + f"\nAUTHOR = {student.name!r}\n".encode())
    return students
