"""No course site: each folder, clone, archive or source file is one submission."""

from collections import Counter

from grader.core.submission import Person, Receipt
from grader.intake import git, names
from grader.intake.listing import Child, SubmissionEntry
from grader.intake.sites.common import Claim

# What staff keep beside the submissions. Any other file gets a row, so that nobody is lost.
_PAPERWORK = frozenset(
    ("", ".txt", ".md", ".html", ".csv", ".tsv", ".xlsx", ".json", ".toml", ".yml", ".yaml", ".log")
)


def is_paperwork(child: Child) -> bool:
    if child.is_folder:
        return names.is_junk(child.name)
    has_fault = any(getattr(part, "fault", "") for part in child.parts())
    return not has_fault and (names.suffix(child.name) in _PAPERWORK or names.is_junk(child.name))


def claim(children: list[Child]) -> Claim:
    with_code = {_stem(child).casefold() for child in children if not _is_side_file(child)}
    own, rest = list[Child](), list[Child]()
    for child in children:
        # a.pdf beside a.py is that student's write-up, not another student.
        is_write_up = _is_side_file(child) and _stem(child).casefold() in with_code
        (rest if is_paperwork(child) or is_write_up else own).append(child)
    clones = {child.name for child in own if child.is_folder and git.is_clone(child)}
    shared = _shared_starts(clones)
    return Claim([_entry(child, child.name in clones, shared) for child in own], rest)


def _shared_starts(clones: set[str]) -> list[str]:
    """What <assignment>- could be, as classroom tools name repositories <assignment>-<username>.

    Usernames may begin alike too, and a stray clone such as the starter's may lie among them.
    """
    starts = Counter(name[: i + 1] for name in clones for i, c in enumerate(name) if c == "-")
    enough = max(len(clones) / 2, min(len(clones), 2))
    return sorted(start for start, count in starts.items() if count >= enough)


def _entry(child: Child, is_clone: bool, shared: list[str]) -> SubmissionEntry:
    id = _stem(child)
    if is_clone:
        person = Person("", tuple(dict.fromkeys((id, *map(id.removeprefix, shared)))))
        receipt = Receipt(id, "git", (person,), commit=git.head_commit(child), entry=child.name)
    else:
        receipt = Receipt(id, "folder", (Person("", (id,)),), entry=child.name)
    return SubmissionEntry(receipt, tuple(child.parts()))


def _stem(child: Child) -> str:
    return child.name if child.is_folder else names.split(child.name)[0]


def _is_side_file(child: Child) -> bool:
    return is_paperwork(child) or (
        not child.is_folder and names.suffix(child.name) in names.DOCUMENTS
    )
