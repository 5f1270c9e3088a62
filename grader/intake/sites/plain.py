"""No course site: each folder, git clone, archive or source file is one submission."""

import re
from collections import Counter

from grader.core.submission import Person, Receipt
from grader.intake import limits, names
from grader.intake.files import File, IntakeError
from grader.intake.listing import DownloadPath, SubmissionEntry
from grader.intake.sites.common import SiteListing

# Staff keep these beside the submissions. Any other file gets a row, so that no student is lost.
_STAFF_SUFFIXES = frozenset(
    ("", ".txt", ".md", ".html", ".csv", ".tsv", ".xlsx", ".json", ".toml", ".yml", ".yaml", ".log")
)
_COMMIT = re.compile(r"[0-9a-f]{40}|[0-9a-f]{64}")
_MAX_SYMBOLIC_REFS = 5
_MAX_GIT_FILE_BYTES = 10 * limits.MB


def list_submissions(children: list[DownloadPath]) -> SiteListing:
    ids_with_code = {_derive_id(child).casefold() for child in children if _may_be_code(child)}
    submissions, unmatched = [], []
    for child in children:
        # a.pdf beside a.py is that student's write-up, and not another student's submission.
        is_write_up = _is_document(child) and _derive_id(child).casefold() in ids_with_code
        if is_staff_file(child) or is_write_up:
            unmatched.append(child)
        else:
            submissions.append(child)
    clones = {child.name for child in submissions if is_git_clone(child)}
    prefixes = _find_assignment_prefixes(clones)
    entries = [_make_entry(child, child.name in clones, prefixes) for child in submissions]
    return SiteListing(entries, unmatched)


def is_staff_file(child: DownloadPath) -> bool:
    """Return whether this is junk or a file such as a roster, which cannot be a submission."""
    if not isinstance(child.content, File):
        return names.is_junk(child.name)
    if child.content.problem:
        return False
    return names.suffix(child.name) in _STAFF_SUFFIXES or names.is_junk(child.name)


def is_git_clone(folder: DownloadPath) -> bool:
    return bool(folder.find_file(".git/HEAD") or folder.find_file(".git"))


def _is_document(child: DownloadPath) -> bool:
    return not child.is_folder and names.suffix(child.name) in names.DOCUMENTS


def _may_be_code(child: DownloadPath) -> bool:
    return not is_staff_file(child) and not _is_document(child)


def _derive_id(child: DownloadPath) -> str:
    return child.name if child.is_folder else names.split_extension(child.name)[0]


def _find_assignment_prefixes(clones: set[str]) -> list[str]:
    """Return the possible values of `<assignment>-` in clones named `<assignment>-<username>`.

    There may be several, because usernames can also start the same way. A prefix need not match
    every clone, because an unrelated one, such as the starter's, may be among them.
    """
    counts = Counter(name[: i + 1] for name in clones for i, c in enumerate(name) if c == "-")
    minimum = max(len(clones) / 2, min(len(clones), 2))
    return sorted(prefix for prefix, count in counts.items() if count >= minimum)


def _make_entry(child: DownloadPath, is_clone: bool, prefixes: list[str]) -> SubmissionEntry:
    id = _derive_id(child)
    if is_clone:
        person = Person("", tuple(dict.fromkeys((id, *map(id.removeprefix, prefixes)))))
        receipt = Receipt(id, "git", (person,), commit=_read_head_commit(child), entry=child.name)
    else:
        receipt = Receipt(id, "folder", (Person("", (id,)),), entry=child.name)
    return SubmissionEntry(receipt, tuple(child.to_parts()))


def _read_head_commit(clone: DownloadPath) -> str | None:
    """Return the commit at HEAD, or None if there is none or the refs are outside the clone.

    This does not run git, because git would follow the student's configuration.
    """
    target = _read_git_file(clone, "HEAD")
    for _ in range(_MAX_SYMBOLIC_REFS):
        if not target.startswith("ref: refs/"):
            break
        ref = target.removeprefix("ref: ")
        target = _read_git_file(clone, ref) or _find_packed_ref(clone, ref)
    return target if _COMMIT.fullmatch(target) else None


def _find_packed_ref(clone: DownloadPath, ref: str) -> str:
    lines = (line.partition(" ") for line in _read_git_file(clone, "packed-refs").splitlines())
    return next((commit for commit, _, name in lines if name == ref), "")


def _read_git_file(clone: DownloadPath, path: str) -> str:
    file = clone.find_file(f".git/{path}")
    try:
        return file.read(_MAX_GIT_FILE_BYTES).decode(errors="replace").strip() if file else ""
    except IntakeError:
        return ""
