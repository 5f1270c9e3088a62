"""Blackboard: `assignment_username_attempt_time_file`, with a receipt for each attempt."""

import re
from contextlib import suppress
from datetime import datetime
from itertools import pairwise

from grader.core.submission import Person, Receipt
from grader.intake import names, text
from grader.intake.files import File
from grader.intake.limits import FILE_BYTES, Rejected
from grader.intake.listing import Child, SubmissionEntry
from grader.intake.sites.common import Claim, Item, group, latest_note, match_all

_NAME = re.compile(
    r"(?P<owner>.+?)_attempt_(?P<time>[0-9]{4}(?:-[0-9]{2}){5})(?:_(?P<file>.+)|\.txt)", re.DOTALL
)
# The labels are translated, so a receipt is read by its shape.
_STUDENT = re.compile(r"[^:]*:(?P<name>.*)\((?P<username>[^()]+)\)\s*")


def claim(children: list[Child]) -> Claim:
    items, rest = match_all(_NAME, children)
    students = group(items, lambda match: match["owner"])
    # For students without a receipt: the assignment's title is what all names start with.
    title = names.shared_start(students, "_")
    return Claim([_entry(owner, own, title) for owner, own in students.items()], rest)


def _entry(owner: str, items: list[Item], title: str) -> SubmissionEntry:
    attempts = group(items, lambda match: match["time"])
    time = max(attempts)
    lines = _receipt_lines(attempts[time])
    student = _STUDENT.fullmatch(lines[0][:300]) if lines else None
    if student and owner.endswith(f"_{student['username']}"):
        person = Person(student["name"].strip(), (student["username"],))
    else:
        person = Person("", (owner.removeprefix(title),))
    values = [line.partition(":")[2].strip() for line in lines if line.startswith("\t")]
    originals = {stored: re.split(r"[\\/]", original)[-1] for original, stored in pairwise(values)}
    parts = [
        part
        for child, match in attempts[time]
        if match["file"]
        for part in child.parts(originals.get(child.name, "")[:255] or match["file"])
    ]
    receipt = Receipt(
        person.ids[0],
        "blackboard",
        (person,),
        submitted_at=_when(time),
        entry=f"{owner}_attempt_{time}",
    )
    return SubmissionEntry(receipt, tuple(parts), latest_note(len(attempts)))


def _receipt_lines(attempt: list[Item]) -> list[str]:
    for child, match in attempt:
        if not match["file"] and isinstance(child.content, File):
            with suppress(Rejected, text.NotText):
                return text.decode(child.content.read(FILE_BYTES))[0].split("\n")
    return []


def _when(time: str) -> datetime | None:
    with suppress(ValueError):
        return datetime.strptime(time, "%Y-%m-%d-%H-%M-%S")
    return None
