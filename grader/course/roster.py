"""Who is in the class, from a Canvas gradebook, a Moodle worksheet or a plain list."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from grader.core.errors import UsageError
from grader.course.spreadsheet import Row, Spreadsheet, heading, read_sheet
from grader.course.text_file import TextFile
from grader.course.times import parse_datetime

Kind = Literal["canvas", "moodle", "list"]

_NUMBERS = (
    *("id", "studentid", "studentnumber", "studentno", "idnumber", "sid", "userid", "sisuserid"),
    *("orgdefinedid", "identifier", "matriculationnumber", "matrikelnummer", "integrationid"),
)
_LOGINS = ("username", "login", "loginid", "sisloginid", "netid", "github", "githubusername")
_EMAILS = ("email", "emailaddress", "mail", "studentemail", "emailadresse")
_FULL = ("fullname", "studentname", "name", "student", "vollständigername")
_GIVEN = ("firstname", "givenname", "forename", "first", "vorname")
_FAMILY = ("lastname", "surname", "familyname", "last", "nachname")
_IDS = (*_NUMBERS, *_LOGINS, *_EMAILS)
_HEADINGS = frozenset((*_IDS, *_FULL, *_GIVEN, *_FAMILY, "section", "grade"))
_PARTICIPANT = re.compile(r"(\D+?) ?(\d+)")


@dataclass(frozen=True, eq=False)
class RosterStudent:
    """One person on the roster. Two with the same name are still two."""

    name: str
    ids: tuple[str, ...]
    """The first is the course site's own, if the roster came from one."""
    group: str = ""
    submitted_at: datetime | None = None
    rows: list[Row] = field(default_factory=list)

    @property
    def id(self) -> str:
        return self.ids[0] if self.ids else ""

    def __str__(self) -> str:
        return f"{self.name or self.id} (roster line {self.rows[0].line})"


@dataclass(frozen=True)
class Roster:
    """The students, and the sheet that they came from."""

    kind: Kind
    students: tuple[RosterStudent, ...]
    sheet: Spreadsheet


def parse_roster(file: TextFile) -> Roster:
    """Recognise and read a roster, or raise UsageError."""
    wanted = "a column headed id, name or email, or to be a Canvas or Moodle export"
    sheet = read_sheet(file, _HEADINGS, wanted)
    kind = _kind(sheet)
    ids = sheet.columns(*_IDS)
    if kind == "moodle":
        ids.insert(0, sheet.column("identifier") or 0)
    given, family = sheet.column(*_GIVEN), sheet.column(*_FAMILY)
    # Beside a column of given names, a column called "Name" holds the family name.
    family = sheet.column("name") if family is None and given is not None else family
    both = given is not None and family is not None
    names = [given, family] if both else [next(iter(sheet.columns(*_FULL, *_FAMILY)), None)]
    group = sheet.column("group") if kind == "moodle" else None
    modified = sheet.column("lastmodifiedsubmission")

    students: dict[object, RosterStudent] = {}
    for row in sheet.rows:
        name = " ".join(filter(None, (row[column] for column in names)))
        if kind == "canvas" and (not row[ids[0]] or name == "Student, Test"):
            continue
        known_by = [_id(sheet, row, column) for column in ids]
        if kind == "moodle":
            known_by.insert(0, _participant(sheet, row, ids[0]))
        unique = tuple(dict.fromkeys(filter(None, known_by)))
        if name or unique:
            student = RosterStudent(name, unique, row[group], _time(row[modified]))
            # Someone in two sections is listed twice, but without ids a namesake looks the same.
            students.setdefault((name, unique or row.line), student).rows.append(row)
    if not students:
        raise UsageError(f"{file.name} lists no students. It needs {wanted}, and rows below it.")
    return Roster(kind, tuple(students.values()), sheet)


def _kind(sheet: Spreadsheet) -> Kind:
    headings = {heading(cell) for cell in sheet.header.cells}
    if {"id", "section"} <= headings and (
        "student" in headings or {"lastname", "firstname", "sisloginid"} <= headings
    ):
        return "canvas"
    if {"identifier", "grade"} <= headings:
        return "moodle"
    # Moodle translates every heading, but its rows still begin with one word and a number, and
    # its two "Last modified (...)" headings still have brackets.
    words = {(match := _PARTICIPANT.fullmatch(row[0])) and match[1] for row in sheet.rows}
    bracketed = sum(cell.endswith((")", "）")) for cell in sheet.header.cells)
    return "moodle" if len(words) == 1 and None not in words and bracketed >= 2 else "list"


def _id(sheet: Spreadsheet, row: Row, column: int) -> str:
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", row[column], re.IGNORECASE):
        cause = f"a spreadsheet has rounded an id to {row[column]}. Export the roster again."
        raise sheet.fault(row, cause)
    # Brightspace puts # before its ids, and people put ' before a number to keep its zeros.
    return row[column].lstrip("#'")


def _participant(sheet: Spreadsheet, row: Row, column: int) -> str:
    if not (match := _PARTICIPANT.fullmatch(row[column])):
        cause = f"{row[column]!r} is not a Moodle identifier such as 'Participant 1001'."
        raise sheet.fault(row, cause)
    return match[2]


def _time(text: str) -> datetime | None:
    with suppress(ValueError):
        return parse_datetime(text) if ":" in text else None
    return None
