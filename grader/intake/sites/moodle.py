"""Moodle: `Name_participant_assignsubmission_file`, as a folder or as the start of a name."""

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
    r"(?P<entry>(?P<owner>(?P<name>.*?)(?:_(?P<number>[0-9]+))?)"
    r"_assignsubmission_(?P<plugin>[a-z]+)_?)(?P<file>.*)",
    re.DOTALL,
)


def list_submissions(children: list[DownloadPath]) -> SiteListing:
    paths, unmatched = match_names(_NAME, children)
    students = group_by(paths, lambda match: match["owner"])
    return SiteListing([_make_entry(files) for files in students.values()], unmatched)


def is_submission(name: str) -> bool:
    """Return whether Moodle made this name, even if it looks hidden, as a team `.NET` does."""
    # macOS adds a file that starts with ._ for each file in a zip.
    return bool(_NAME.fullmatch(name)) and not name.startswith(("._", "~$"))


def _make_entry(paths: list[MatchedPath]) -> SubmissionEntry:
    # Prefer the name that the file plugin uses, because feedback must be returned under it.
    match = min((path.match for path in paths), key=lambda match: match["plugin"] != "file")
    # Moodle turns the underscores in a name into spaces. Any underscores that remain separate the
    # name from fields that the site has added, such as the login.
    fields = [field for field in match["name"].split("_") if field] or [""]
    name = next((field for field in fields if " " in field), fields[0])
    ids = tuple(field for field in (match["number"], *fields) if field and field != name)
    receipt = Receipt(
        match["owner"].rstrip("_"), "moodle", (Person(name, ids),), entry=match["entry"]
    )
    return SubmissionEntry(receipt, collect_parts(paths))
