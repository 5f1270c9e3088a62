"""Random classes with namesakes, teams and colliding numbers, and the files that describe them."""

import csv
import io
from dataclasses import dataclass

import pytest

SEEDS = [
    pytest.param(range(5), id="few"),
    pytest.param(range(5, 60), id="many", marks=pytest.mark.system),
]
SIZE = 8
# Each group's name, and its name in a Moodle download.
GROUPS = {
    **{name: name for name in ("Team 1", "team-1", "C++", "C#", "★", "2", "Student A", "Row 12")},
    "Row 1/2": "Row 12",
    "Q&A": "Qamp;A",
    "Team_2": "Team 2",
    ".NET": ".NET",
    "🐻\u200d❄️": "🐻\u200d❄️",
}


@dataclass(frozen=True)
class Student:
    """One student. Their score is nobody else's, so it shows whose work a cell holds."""

    score: int
    letter: str
    number: int
    canvas_id: int
    participant: int

    @property
    def name(self):
        return f"Student {self.letter}"

    @property
    def login(self):
        return f"login-{self.score}"

    @property
    def email(self):
        return f"student-{self.score}@example.org"


def generate_class(random):
    """Return students whose three kinds of number all come from one small range."""
    letters = random.sample("AABBCDEFGHI", SIZE)
    numbers = [random.sample(range(1, 2 * SIZE), SIZE) for _ in range(3)]
    return [
        Student(*fields) for fields in zip(range(11, 11 + SIZE), letters, *numbers, strict=True)
    ]


def write_roster(random, kind, students, groups=None):
    """Return a roster of this kind, with a row for each student and a random choice of columns."""

    def some(columns):
        return {heading: cell for heading, cell in columns.items() if random.random() < 0.5}

    if kind == "canvas":
        columns = {"Student": "{0.letter}, Student", "ID": "{0.canvas_id}"}
        columns |= some({"SIS User ID": "{0.number}", "SIS Login ID": "{0.login}"})
        columns |= {"Section": "S", "huffman (7)": ""}
    elif kind == "moodle":
        columns = {"Identifier": "Participant {0.participant}", "Full name": "{0.name}"}
        columns |= some({"ID number": "{0.number}"}) | {"Email address": "{0.email}"}
        columns |= {"Status": ""} | ({"Group": "{1}"} if groups else {})
        columns |= {"Grade": "", "Maximum grade": "100.00", "Grade can be changed": "Yes"}
        columns |= {"Last modified (submission)": "-", "Last modified (grade)": "-"}
    else:
        columns = {"id": "{0.number}", "name": "{0.name}"}
        columns |= some({"username": "{0.login}", "email": "{0.email}"})
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    for student in students:
        group = groups[student] if groups else ""
        writer.writerow(cell.format(student, group) for cell in columns.values())
    return text.getvalue()


def read_scores(gradebook):
    """Return the score in each row of a filled-in gradebook, or None for an empty cell."""
    rows = csv.DictReader(io.StringIO(gradebook.decode("utf-8-sig")))
    cells = (row.get("Grade") or row.get("huffman (7)") for row in rows)
    return [float(cell) if cell else None for cell in cells]
