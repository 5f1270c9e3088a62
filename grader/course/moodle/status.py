"""Read what a Moodle worksheet says about each submission, in any language.

A Status cell has parts such as "Submitted for grading - 1 day 2 hours late - Graded". The first
is the submission's state. A part with a date is an extension, and a part with any other numbers
says how late the work is.
"""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from grader.course.roster import Roster, RosterStudent
from grader.course.spreadsheet import Spreadsheet
from grader.course.translated_dates import has_clock, parse_translated_date

# Every language writes a draft's state with brackets, as in "Draft (not submitted)".
_DRAFT = re.compile(r"[(（].+[)）]|^Draft")
_SUBMITTED = "Submitted for grading"
_PART_END = re.compile(r" -(?= |$)")


@dataclass(frozen=True)
class MoodleStatus:
    """One row of a worksheet. Its times are in the time zone of whoever downloaded it."""

    submitted_at: datetime | None = None
    state: str = ""
    """Moodle's words for the state of the submission, or "" if the worksheet has no Status."""
    is_draft: bool = False
    is_other_state: bool = False
    """Whether the work is neither submitted nor a draft. For example, it may be reopened."""
    late_text: str = ""
    """Moodle's words for how late the work is, or "" if it is on time."""
    extension: datetime | None = None
    due_date: datetime | None = None
    """The worksheet has due dates only if some students have their own."""
    unreadable: str = ""
    """Names anything in this row that could not be read."""


def read_statuses(roster: Roster) -> dict[RosterStudent, MoodleStatus]:
    """Return the status of each student in a Moodle worksheet, or none for any other roster."""
    if roster.kind != "moodle":
        return {}
    sheet = roster.sheet
    parts = _split_statuses(roster)
    submitted_state = _find_submitted_state(sheet, parts)
    return {
        student: _read_status(sheet, student, parts[student], submitted_state)
        for student in roster.students
    }


def _split_statuses(roster: Roster) -> dict[RosterStudent, list[str]]:
    """Return the parts of each student's Status. There are none if Moodle did not write it."""
    column = roster.sheet.find_column("status")
    cells = {student: student.rows[0][column] for student in roster.students}
    if not any(_PART_END.search(cell) or cell == _SUBMITTED for cell in cells.values()):
        return {student: [] for student in cells}
    return {
        student: [part.strip() for part in _PART_END.split(cell)] for student, cell in cells.items()
    }


def _find_submitted_state(sheet: Spreadsheet, parts: dict[RosterStudent, list[str]]) -> str:
    """Return the words for submitted work: the most common state that is not a draft."""
    column = sheet.find_column("lastmodifiedsubmission")
    states = Counter(
        own[0]
        for student, own in parts.items()
        if own and student.rows[0][column] != "-" and not _DRAFT.search(own[0])
    )
    del states["Reopened"]
    return _SUBMITTED if _SUBMITTED in states or not states else states.most_common(1)[0][0]


def _read_status(
    sheet: Spreadsheet, student: RosterStudent, parts: list[str], submitted_state: str
) -> MoodleStatus:
    row = student.rows[0]
    state, *remarks = parts or [""]
    submitted = row[sheet.find_column("lastmodifiedsubmission")].strip("-")
    due = row[sheet.find_column("duedate")].strip("-")
    extended = next(filter(_has_date, remarks), "")
    durations = (part for part in remarks if re.search(r"\d", part) and not _has_date(part))
    dates = {submitted: student.submitted_at}
    dates |= {text: parse_translated_date(text) for text in (extended, due)}
    unreadable = [f"the date in {text!r}" for text, date in dates.items() if text and not date]
    if sheet.translations and not state:
        unreadable.append("the worksheet's Status")
    is_draft = bool(submitted and _DRAFT.search(state))
    return MoodleStatus(
        submitted_at=student.submitted_at,
        state=state,
        is_draft=is_draft,
        is_other_state=bool(submitted and state) and state != submitted_state and not is_draft,
        # Without a submission, the numbers say how long the work has been overdue.
        late_text=next(durations, "") if submitted else "",
        extension=dates[extended],
        due_date=dates[due],
        unreadable=" and ".join(unreadable),
    )


def _has_date(part: str) -> bool:
    """Return whether a part has a date in it. A duration has at most two numbers."""
    return has_clock(part) or len(re.findall(r"\d+", part)) > 2
