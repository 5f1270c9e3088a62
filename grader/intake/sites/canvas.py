"""Canvas: `name_[LATE_]userid_attachmentid_file`, all in one folder.

A group's name may end in a number, and a file's name may start with one. So `a_1_2_3_b.py` has two
readings: user 1 with the file `3_b.py`, or user 2 of the group `a_1` with the file `b.py`.
"""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass

from grader.core.submission import Person, Receipt
from grader.intake import names
from grader.intake.listing import DownloadPath, SubmissionEntry
from grader.intake.sites.common import (
    MatchedPath,
    SiteListing,
    collect_parts,
    group_by,
    match_names,
)

_NAME = re.compile(
    r"(?:(?P<late_anon>LATE_)?anon_(?P<anon>[A-Za-z0-9]{5})"
    r"|(?P<name>[^ .]*?)(?P<late>_LATE|_late)?_(?P<user>[0-9]+))"
    r"_(?:(?P<attachment>[0-9]+)_|(?=(?:text|link)\.html$))(?P<file>.+)",
    re.DOTALL,
)
_NUMBERED_GROUP = re.compile(
    r"(?P<name>[^ .]*?_[0-9]+)_(?P<user>[1-9][0-9]*)"
    r"_(?:(?P<attachment>[1-9][0-9]*)_|(?=(?:text|link)\.html$))(?P<file>.+)",
    re.DOTALL,
)
_MAX_USUAL_GROUP_NUMBER = 99
_MIN_UPLOADS_TO_COMPARE = 1000
"""On a site with fewer uploads, one assignment's attachment ids may be of any size."""
_ANONYMOUS_NOTE = (
    "This Canvas download is anonymous, so the grader cannot tell who submitted what, and cannot "
    "fill in a Canvas gradebook. grades.csv lists the scores by anonymous id. To fill in the "
    "gradebook, turn off anonymous grading for the assignment. Then download the submissions and "
    "the gradebook again."
)


@dataclass(frozen=True)
class _Owner:
    """The files of one student or group."""

    paths: list[MatchedPath]
    """The files, with the first number read as the user id."""
    as_group: list[MatchedPath]
    """The files, with that number read as the end of a group's name. Empty if it cannot be."""

    @property
    def name(self) -> str:
        return self.paths[0].match["name"]

    @property
    def number(self) -> str:
        return self.paths[0].match["user"]

    @property
    def has_small_number(self) -> bool:
        return int(self.number) <= _MAX_USUAL_GROUP_NUMBER


class _Evidence:
    """What a whole download shows about the names that have two readings."""

    def __init__(self, owners: list[_Owner]) -> None:
        self._owner_count = len(owners)
        certain = [path for owner in owners if not owner.as_group for path in owner.paths]
        attachments = _list_attachments(certain)
        # Canvas numbers its uploads in order, so those of one assignment are close together.
        self._usual_attachments = range(0)
        if min(attachments, default=0) >= _MIN_UPLOADS_TO_COMPARE:
            self._usual_attachments = range(min(attachments) // 2, max(attachments) * 2)
        as_groups = [path for owner in owners for path in owner.as_group]
        self._attachment_counts = Counter(attachments + _list_attachments(as_groups))
        self._numbers_by_name = defaultdict(list)
        for owner in owners:
            if owner.as_group:
                self._numbers_by_name[owner.name].append(int(owner.number))

    def is_group(self, owner: _Owner) -> bool | None:
        """Return whether the first number is part of a group's name, or None if that is unclear."""
        if not owner.as_group:
            return False
        if owner.number.startswith("0"):
            return True
        # No two files have the same attachment id.
        if any(self._attachment_counts[id] > 1 for id in _list_attachments(owner.as_group)):
            return False
        if len(owner.paths) > 1:
            # With no other owner, cs_101_2026_<student>_<file> is more likely a class's own naming.
            return self._owner_count > 1 or owner.has_small_number
        fits_student = self._has_usual_attachments(owner.paths)
        if self._usual_attachments and fits_student != self._has_usual_attachments(owner.as_group):
            return not fits_student
        # A series such as team_1 and team_2 counts from 1. The ids of namesakes do not.
        numbers = self._numbers_by_name[owner.name]
        return True if len(numbers) > 1 and max(numbers) <= len(numbers) * 1.5 else None

    def _has_usual_attachments(self, paths: list[MatchedPath]) -> bool:
        return all(id in self._usual_attachments for id in _list_attachments(paths))


def list_submissions(children: list[DownloadPath]) -> SiteListing:
    paths, unmatched = match_names(_NAME, children)
    owners = [_Owner(own, _read_as_group(own)) for own in group_by(paths, _derive_id).values()]
    evidence = _Evidence(owners)
    entries, chosen, unclear = [], [], []
    for owner in owners:
        is_group = evidence.is_group(owner)
        readings = [owner.as_group if is_group else owner.paths]
        if is_group is None:
            readings.insert(0 if owner.has_small_number else 1, owner.as_group)
            unclear.append(owner.paths[0].child.name)
        entries.append(_make_entry(readings))
        chosen += readings[0]
    if _is_accidental(entries, chosen):
        return SiteListing([], children)

    notes = [_ANONYMOUS_NOTE] if any(match["anon"] for _, match in paths) else []
    if unclear:
        notes.append(
            "Either of the first two numbers could be the Canvas user id in "
            f"{names.format_list(unclear)}. The grader looks for both in a Canvas gradebook. "
            "Check these rows in grades.csv."
        )
    return SiteListing(entries, unmatched, tuple(notes))


def _read_as_group(paths: list[MatchedPath]) -> list[MatchedPath]:
    """Return one owner's files as those of a group whose name ends in a number, if they can be."""
    first = paths[0].match
    if first["anon"] or any(match["late"] for _, match in paths):
        return []  # The late mark shows where the name ends.
    as_group, others = match_names(_NUMBERED_GROUP, [child for child, _ in paths])
    owners = {(match["name"], match["user"]) for _, match in as_group}
    if others or owners != {(_derive_id(first), first["attachment"])}:
        return []
    return as_group


def _list_attachments(paths: list[MatchedPath]) -> list[int]:
    return [int(match["attachment"]) for _, match in paths if match["attachment"]]


def _is_accidental(entries: list[SubmissionEntry], paths: list[MatchedPath]) -> bool:
    """Return whether these are only similar names, such as cs_101_2026_a.py or a_2026_10_01.py.

    In a real download, each file has its own attachment id, and each student has their own user id.
    """
    attachments = {match["attachment"] for _, match in paths}
    if len(entries) == 1:
        return len(attachments) < len(paths)
    ids = [entry.receipt.people[0].ids for entry in entries]
    users = [own[0] for own in ids if len(own) == 1] or [own[0] for own in ids]
    return len(set(users)) < len(users)


def _derive_id(match: re.Match[str]) -> str:
    return f"{match['name']}_{match['user']}" if match["user"] else f"anon_{match['anon']}"


def _make_entry(readings: list[list[MatchedPath]]) -> SubmissionEntry:
    """Make an entry from the first reading of its files, with the user id of every reading."""
    paths = readings[0]
    match = paths[0].match
    owner = _derive_id(match)
    if match["user"]:
        person = Person(match["name"], tuple(files[0].match["user"] for files in readings))
    else:
        # An anonymous id that has only digits must not be taken for a user id.
        person = Person("", (owner if match["anon"].isdigit() else match["anon"],))
    marks = (match.groupdict() for _, match in paths)
    late = any(mark.get("late") or mark.get("late_anon") for mark in marks)
    receipt = Receipt(owner, "canvas", (person,), late, entry=owner)
    return SubmissionEntry(receipt, collect_parts(paths))
