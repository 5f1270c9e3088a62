"""What the course sites' readers share."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import NamedTuple, TypeVar

from grader.intake.files import File, Folder
from grader.intake.listing import Child, SubmissionEntry

Key = TypeVar("Key", bound=Hashable)


class Item(NamedTuple):
    """A child whose name follows a site's pattern."""

    child: Child
    match: re.Match[str]


class Claim(NamedTuple):
    entries: list[SubmissionEntry]
    rest: list[Child]
    notes: tuple[str, ...] = ()


def match_all(pattern: re.Pattern[str], children: list[Child]) -> tuple[list[Item], list[Child]]:
    """The children that match, and those that do not."""
    matches = [(child, pattern.fullmatch(child.name)) for child in children]
    items = [Item(child, match) for child, match in matches if match]
    return items, [child for child, match in matches if not match]


def group(items: list[Item], key: Callable[[re.Match[str]], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item.match)].append(item)
    return groups


def parts_of(items: list[Item]) -> tuple[File | Folder, ...]:
    """The items' files, each loose one under the name that its student gave it."""
    return tuple(part for child, match in items for part in child.parts(match["file"]))


def latest_note(attempts: int) -> tuple[str, ...]:
    return (f"The latest of {attempts} attempts counts.",) if attempts > 1 else ()
