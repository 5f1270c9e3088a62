"""Moodle: `Name_participant_assignsubmission_file`, as a folder or as the start of a name."""

import re

from grader.core.submission import Person, Receipt
from grader.intake.listing import Child, SubmissionEntry
from grader.intake.sites.common import Claim, Item, group, match_all, parts_of

_NAME = re.compile(
    r"(?P<entry>(?P<owner>(?P<name>.*?)(?:_(?P<number>[0-9]+))?)"
    r"_assignsubmission_(?P<plugin>[a-z]+)_?)(?P<file>.*)",
    re.DOTALL,
)


def claim(children: list[Child]) -> Claim:
    items, rest = match_all(_NAME, children)
    students = group(items, lambda match: match["owner"])
    return Claim([_entry(own) for own in students.values()], rest)


def _entry(items: list[Item]) -> SubmissionEntry:
    match = min((item.match for item in items), key=lambda match: match["plugin"] != "file")
    # Moodle turns a name's own underscores into spaces, so any that are left set off what a
    # site has added, such as the login.
    fields = [field for field in match["name"].split("_") if field] or [""]
    name = next((field for field in fields if " " in field), fields[0])
    ids = tuple(field for field in (match["number"], *fields) if field and field != name)
    receipt = Receipt(
        match["owner"].rstrip("_"), "moodle", (Person(name, ids),), entry=match["entry"]
    )
    return SubmissionEntry(receipt, parts_of(items))
