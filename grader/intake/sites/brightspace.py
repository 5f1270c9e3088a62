"""Brightspace: a folder `user-assignment - Name - date` for each attempt."""

import re
from contextlib import suppress
from datetime import datetime

from grader.core.submission import Person, Receipt
from grader.intake.listing import Child, SubmissionEntry
from grader.intake.sites.common import Claim, Item, group, latest_note, match_all, parts_of

_NAME = re.compile(
    r"(?P<entry>(?P<user>[0-9]+)-[0-9]+ - (?P<name>.+?) - (?P<date>(?:(?! - ).)*?20[0-9]{2}.*?))"
    r"(?: - (?P<file>.+))?",
    re.DOTALL,
)
_DATE = re.compile(
    r"(?P<month>[a-z]{3})[a-z]*\.? (?P<day>\d\d?), (?P<year>\d{4}) "
    r"(?P<hour>\d\d?)[:_]?(?P<minute>\d\d)\s?(?P<half>[ap]m)?"
)
# Not strptime, whose names of months follow the host's locale.
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def claim(children: list[Child]) -> Claim:
    items, rest = match_all(_NAME, children)
    students = group(items, lambda match: match["user"])
    return Claim([_entry(own) for own in students.values()], rest)


def _entry(items: list[Item]) -> SubmissionEntry:
    attempts = group(items, lambda match: _when(match["date"]) or match["date"])
    times = [time for time in attempts if isinstance(time, datetime)]
    if len(times) == len(attempts):
        latest = max(times)
        items, notes = attempts[latest], latest_note(len(attempts))
    else:
        latest = None
        unknown = "The attempts' dates could not be read, so all of their files were searched."
        notes = (unknown,) if len(attempts) > 1 else ()
    match = items[0].match
    person = Person(match["name"], (match["user"],))
    receipt = Receipt(
        f"{person.name}_{match['user']}",
        "brightspace",
        (person,),
        submitted_at=latest,
        entry=match["entry"],
    )
    return SubmissionEntry(receipt, parts_of(items), notes)


def _when(date: str) -> datetime | None:
    if found := _DATE.fullmatch(date.lower()):
        hour = int(found["hour"])
        if found["half"]:
            hour = hour % 12 + 12 * (found["half"] == "pm")
        with suppress(ValueError):
            month = _MONTHS.index(found["month"]) + 1
            return datetime(
                int(found["year"]), month, int(found["day"]), hour, int(found["minute"])
            )
    return None
