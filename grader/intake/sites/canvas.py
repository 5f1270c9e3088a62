"""Canvas: `name_[LATE_]userid_attachmentid_file`, all in one folder."""

import re

from grader.core.submission import Person, Receipt
from grader.intake.listing import Child, SubmissionEntry
from grader.intake.sites.common import Claim, Item, group, match_all, parts_of

_NAME = re.compile(
    r"(?:(?P<late_anon>LATE_)?anon_(?P<anon>[A-Za-z0-9]{5})"
    r"|(?P<name>[^ .]*?)(?P<late>_LATE|_late)?_(?P<user>[0-9]+))"
    r"_(?:(?P<attachment>[0-9]+)_|(?=(?:text|link)\.html$))(?P<file>.+)",
    re.DOTALL,
)


def claim(children: list[Child]) -> Claim:
    items, rest = match_all(_NAME, children)
    students = group(items, _owner)
    # By chance cs_101_2026_student-a.py fits too, and so does student_2026_10_01.py. But in a
    # real download a student's files have different numbers, and so do the students.
    attachments = {match["attachment"] for _, match in items}
    users = {match["user"] or match["anon"] for _, match in items}
    if (len(students) == 1 and len(attachments) < len(items)) or len(users) < len(students):
        return Claim([], children)
    return Claim([_entry(owner, own) for owner, own in students.items()], rest)


def _owner(match: re.Match[str]) -> str:
    return f"anon_{match['anon']}" if match["anon"] else f"{match['name']}_{match['user']}"


def _entry(owner: str, items: list[Item]) -> SubmissionEntry:
    match = items[0].match
    person = (
        Person(match["name"], (match["user"],)) if match["user"] else Person("", (match["anon"],))
    )
    late = any(match["late"] or match["late_anon"] for _, match in items)
    return SubmissionEntry(Receipt(owner, "canvas", (person,), late, entry=owner), parts_of(items))
