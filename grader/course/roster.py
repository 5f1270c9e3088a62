"""Read the list of students from a course site's gradebook or from a plain class list."""

import re
from dataclasses import dataclass, field
from datetime import datetime

from grader.core.errors import UsageError
from grader.course.gradebook_formats.base import GradebookFormat
from grader.course.gradebook_formats.moodle_columns import (
    find_worksheet_headings,
    translate_headings,
)
from grader.course.gradebook_formats.registry import detect_format
from grader.course.spreadsheet import SheetRow, Spreadsheet, parse_spreadsheet
from grader.course.text_file import TextFile
from grader.course.translated_dates import parse_translated_date

# The headings that are recognised, as `normalise_heading` spells them, in order of preference.
_NUMBERS = (
    *("id", "studentid", "studentnumber", "studentno", "idnumber", "sid", "userid", "sisuserid"),
    *("orgdefinedid", "identifier", "matriculationnumber", "matrikelnummer", "integrationid"),
)
_LOGINS = ("username", "login", "loginid", "sisloginid", "netid", "github", "githubusername")
_EMAILS = ("email", "emailaddress", "mail", "studentemail", "emailadresse")
_FULL_NAMES = ("fullname", "studentname", "name", "student", "vollständigername")
_GIVEN_NAMES = ("firstname", "givenname", "forename", "first", "vorname")
_FAMILY_NAMES = ("lastname", "surname", "familyname", "last", "nachname")
_IDS = (*_NUMBERS, *_LOGINS, *_EMAILS)
_HEADINGS = frozenset((*_IDS, *_FULL_NAMES, *_GIVEN_NAMES, *_FAMILY_NAMES, "section", "grade"))

_HEADER_HINT = (
    "A roster must be an unchanged Canvas or Moodle export, or have a column called id, name or "
    "email."
)
_SCIENTIFIC_NOTATION = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class RosterStudent:
    """One student on the roster. Instances compare by identity, because names are not unique."""

    name: str
    ids: tuple[str, ...]
    """If the roster came from a course site, the first is that site's own id."""
    group: str = ""
    submitted_at: datetime | None = None
    rows: list[SheetRow] = field(default_factory=list)

    @property
    def id(self) -> str:
        return self.ids[0] if self.ids else ""

    def __str__(self) -> str:
        return f"{self.name or self.id} (roster line {self.rows[0].line})"


@dataclass(frozen=True)
class Roster:
    """The students of a class, and the spreadsheet that lists them."""

    format: GradebookFormat | None
    """None for a plain class list."""
    students: tuple[RosterStudent, ...]
    sheet: Spreadsheet

    @property
    def kind(self) -> str:
        """The name of the course site that exported the roster, or "list"."""
        return self.format.site if self.format else "list"


def parse_roster(file: TextFile) -> Roster:
    """Detect a roster's format and read its students, or raise UsageError."""
    headings = _HEADINGS | find_worksheet_headings(file)
    sheet = translate_headings(parse_spreadsheet(file, headings, _HEADER_HINT))
    format = detect_format(sheet)
    id_columns, name_columns = sheet.find_columns(*_IDS), _find_name_columns(sheet)
    time_column = sheet.find_column("lastmodifiedsubmission")

    students: dict[object, RosterStudent] = {}
    for row in sheet.rows:
        name = " ".join(row[column] for column in name_columns if row[column])
        id_cells, group = [row[column] for column in id_columns], ""
        if format:
            if not format.is_student(sheet, row, name):
                continue
            id_cells = [*format.read_site_ids(sheet, row), *id_cells]
            group = format.read_group(sheet, row)
        ids = _clean_ids(sheet, row, id_cells)
        if name or ids:
            student = RosterStudent(name, ids, group, parse_translated_date(row[time_column]))
            # A student in two sections is listed twice, so equal rows are merged. Rows without ids
            # are not, because they may be two students with the same name.
            students.setdefault((name, ids or row.line), student).rows.append(row)
    if not students:
        raise UsageError(f"{file.name} lists no students below its header. {_HEADER_HINT}")
    return Roster(format, tuple(students.values()), sheet)


def _find_name_columns(sheet: Spreadsheet) -> list[int]:
    """Return the columns that together hold a student's name."""
    given, family = sheet.find_column(*_GIVEN_NAMES), sheet.find_column(*_FAMILY_NAMES, "name")
    # Next to a column of given names, a column called "Name" holds the family name.
    if given is not None and family is not None:
        return [given, family]
    return sheet.find_columns(*_FULL_NAMES, *_FAMILY_NAMES)[:1]


def _clean_ids(sheet: Spreadsheet, row: SheetRow, cells: list[str]) -> tuple[str, ...]:
    """Return the distinct ids in these cells. Raise UsageError if one has been damaged."""
    for cell in cells:
        if _SCIENTIFIC_NOTATION.fullmatch(cell):
            raise sheet.row_error(
                row, f"A spreadsheet program has rounded an id to {cell}. Export the roster again."
            )
    # Brightspace puts # before its ids, and people put ' before a number to keep its zeros.
    ids = (cell.lstrip("#'") for cell in cells)
    return tuple(dict.fromkeys(id for id in ids if id))
