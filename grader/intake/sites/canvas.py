"""Canvas: `name_[LATE_]userid_attachmentid_file`, all in one folder."""

import re

from grader.core.submission import Person, Receipt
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


def list_submissions(children: list[DownloadPath]) -> SiteListing:
    paths, unmatched = match_names(_NAME, children)
    students = group_by(paths, _derive_id)
    # Names such as cs_101_2026_student-a.py and student_2026_10_01.py match by accident. In a real
    # download, each file has its own attachment number, and each student has their own user id.
    attachments = {match["attachment"] for _, match in paths}
    users = {match["user"] or match["anon"] for _, match in paths}
    if (len(students) == 1 and len(attachments) < len(paths)) or len(users) < len(students):
        return SiteListing([], children)
    return SiteListing([_make_entry(owner, files) for owner, files in students.items()], unmatched)


def _derive_id(match: re.Match[str]) -> str:
    return f"anon_{match['anon']}" if match["anon"] else f"{match['name']}_{match['user']}"


def _make_entry(owner: str, paths: list[MatchedPath]) -> SubmissionEntry:
    match = paths[0].match
    if match["user"]:
        person = Person(match["name"], (match["user"],))
    else:
        person = Person("", (match["anon"],))
    late = any(match["late"] or match["late_anon"] for _, match in paths)
    receipt = Receipt(owner, "canvas", (person,), late, entry=owner)
    return SubmissionEntry(receipt, collect_parts(paths))
