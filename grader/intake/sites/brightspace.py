"""Brightspace: a folder `user-assignment - Name - date` for each attempt."""

import re
from datetime import datetime

from grader.core.submission import Person, Receipt
from grader.intake.listing import DownloadPath, SubmissionEntry
from grader.intake.sites.common import (
    MatchedPath,
    SiteListing,
    collect_parts,
    group_by,
    make_attempt_notes,
    match_names,
)

# Some sites put no space between the name and the dash after it.
_NAME = re.compile(
    r"(?P<entry>(?P<user>[0-9]+)-[0-9]+ - (?P<name>.+?) ?- "
    r"(?P<date>(?:(?!- ).)*?20[0-9]{2}.*?))"
    r"(?: - (?P<file>.+))?",
    re.DOTALL,
)
# Some sites put the student's own number or login before the name.
_ID_AND_NAME = re.compile(r"(?P<id>[A-Za-z]*[0-9][A-Za-z0-9]*) - (?P<name>.+)", re.DOTALL)
_DATE = re.compile(
    r"(?:(?P<day_first>\d\d?) )?(?P<month>[a-z]{3})[a-z]*\.?(?(day_first)| (?P<day>\d\d?)),? "
    r"(?P<year>\d{4}) "
    r"(?P<hour>\d\d?)[:_]?(?P<minute>\d\d)\s?(?P<half>[ap]m)?"
)
# strptime is not used, because its month names depend on the host's locale.
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def list_submissions(children: list[DownloadPath]) -> SiteListing:
    paths, unmatched = match_names(_NAME, children)
    students = group_by(paths, lambda match: match["user"])
    entries = [_make_entry(files) for files in students.values()]
    return SiteListing(entries, unmatched, own_files=("index.html",))


def _make_entry(paths: list[MatchedPath]) -> SubmissionEntry:
    attempts = group_by(paths, lambda match: _parse_time(match["date"]) or match["date"])
    times = [time for time in attempts if isinstance(time, datetime)]
    if len(times) == len(attempts):
        latest = max(times)
        paths, notes = attempts[latest], make_attempt_notes(len(attempts))
    else:
        latest = None
        note = "The dates of the attempts could not be read, so the grader searched all of them."
        notes = (note,) if len(attempts) > 1 else ()
    match = paths[0].match
    if with_id := _ID_AND_NAME.fullmatch(match["name"]):
        person = Person(with_id["name"], (match["user"], with_id["id"]))
    else:
        person = Person(match["name"], (match["user"],))
    receipt = Receipt(
        f"{match['name']}_{match['user']}",
        "brightspace",
        (person,),
        submitted_at=latest,
        entry=match["entry"],
    )
    return SubmissionEntry(receipt, collect_parts(paths), notes)


def _parse_time(date: str) -> datetime | None:
    match = _DATE.fullmatch(date.lower())
    if not match:
        return None
    hour = int(match["hour"])
    if match["half"] == "am":
        hour %= 12
    elif match["half"] == "pm":
        hour = hour % 12 + 12
    try:
        month = _MONTHS.index(match["month"]) + 1
        day = int(match["day"] or match["day_first"])
        return datetime(int(match["year"]), month, day, hour, int(match["minute"]))
    except ValueError:
        return None
