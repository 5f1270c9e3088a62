"""The result type and the helpers that the course sites' modules share."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import NamedTuple, TypeVar

from grader.intake.files import File, Folder
from grader.intake.listing import DownloadPath, SubmissionEntry
from grader.intake.names import remove_invisible

Key = TypeVar("Key", bound=Hashable)


class SiteListing(NamedTuple):
    """What one site's module found in a download."""

    entries: list[SubmissionEntry]
    unmatched: list[DownloadPath]
    """The children that do not belong to any of the entries."""
    notes: tuple[str, ...] = ()
    own_files: tuple[str, ...] = ()
    """The names of files that the site adds to every download. They are left out with no note."""


class MatchedPath(NamedTuple):
    """A file or folder whose name follows a site's pattern."""

    child: DownloadPath
    match: re.Match[str]


def match_names(
    pattern: re.Pattern[str], children: list[DownloadPath]
) -> tuple[list[MatchedPath], list[DownloadPath]]:
    """Return the children whose names match the pattern, and those whose names do not."""
    matched, unmatched = [], []
    for child in children:
        if match := pattern.fullmatch(remove_invisible(child.name)):
            matched.append(MatchedPath(child, match))
        else:
            unmatched.append(child)
    return matched, unmatched


def group_by(
    paths: list[MatchedPath], key: Callable[[re.Match[str]], Key]
) -> dict[Key, list[MatchedPath]]:
    """Group the paths by a key that is computed from each path's match."""
    groups = defaultdict(list)
    for path in paths:
        groups[key(path.match)].append(path)
    return groups


def collect_parts(paths: list[MatchedPath]) -> tuple[File | Folder, ...]:
    """Return a submission's parts. The pattern's `file` group gives a single file its own name."""
    return tuple(part for child, match in paths for part in child.to_parts(match["file"]))


def make_attempt_notes(attempts: int) -> tuple[str, ...]:
    """Return a note that only the latest attempt counts, if there was more than one attempt."""
    return (f"Only the latest of {attempts} attempts was graded.",) if attempts > 1 else ()
