"""Blackboard: `assignment_username_attempt_time_file`, with a text receipt for each attempt."""

import re
from contextlib import suppress
from datetime import datetime
from itertools import pairwise

from grader.core.submission import Person, Receipt
from grader.intake import decoding, limits, names
from grader.intake.files import File, IntakeError
from grader.intake.listing import DownloadPath, SubmissionEntry
from grader.intake.sites.common import (
    MatchedPath,
    SiteListing,
    group_by,
    make_attempt_notes,
    match_names,
)

_NAME = re.compile(
    r"(?P<owner>.+?)_attempt_(?P<time>[0-9]{4}(?:-[0-9]{2}){5})(?:_(?P<file>.+)|\.txt)", re.DOTALL
)
# The labels are translated, so a text receipt is read by its structure.
_STUDENT = re.compile(r"[^:]*:(?P<name>.*)\((?P<username>[^()]+)\)\s*")


def list_submissions(children: list[DownloadPath]) -> SiteListing:
    paths, unmatched = match_names(_NAME, children)
    students = group_by(paths, lambda match: match["owner"])
    # All names start with the assignment's title. It is needed for students with no text receipt.
    title = names.find_common_prefix(students, "_")
    entries = [_make_entry(owner, files, title) for owner, files in students.items()]
    return SiteListing(entries, unmatched)


def _make_entry(owner: str, paths: list[MatchedPath], title: str) -> SubmissionEntry:
    attempts = group_by(paths, lambda match: match["time"])
    time = max(attempts)
    lines = _read_text_receipt(attempts[time])
    student = _STUDENT.fullmatch(lines[0][:300]) if lines else None
    if student and owner.endswith(f"_{student['username']}"):
        person = Person(student["name"].strip(), (student["username"],))
    else:
        person = Person("", (owner.removeprefix(title),))
    # The text receipt lists each file's original name, and then its name in the download.
    values = [line.partition(":")[2].strip() for line in lines if line.startswith("\t")]
    originals = {stored: re.split(r"[\\/]", original)[-1] for original, stored in pairwise(values)}
    parts = [
        part
        for child, match in attempts[time]
        if match["file"]
        for part in child.to_parts(originals.get(child.name, "")[:255] or match["file"])
    ]
    receipt = Receipt(
        person.ids[0],
        "blackboard",
        (person,),
        submitted_at=_parse_time(time),
        entry=f"{owner}_attempt_{time}",
    )
    return SubmissionEntry(receipt, tuple(parts), make_attempt_notes(len(attempts)))


def _read_text_receipt(attempt: list[MatchedPath]) -> list[str]:
    for child, match in attempt:
        if not match["file"] and isinstance(child.content, File):
            with suppress(IntakeError, decoding.NotTextError):
                text, _ = decoding.decode(child.content.read(limits.FILE_BYTES))
                return text.split("\n")
    return []


def _parse_time(time: str) -> datetime | None:
    try:
        return datetime.strptime(time, "%Y-%m-%d-%H-%M-%S")
    except ValueError:
        return None
