"""What a kit or an export must install: the grader, and the packages that students may import.

The grader is not on a package index, so it comes from an included wheel or from a git repository.
"""

import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.metadata import packages_distributions
from typing import Self
from urllib.parse import urlsplit

from grader.assignment.model import Assignment
from grader.core.errors import UsageError
from grader.distribution.packing.files import Files
from grader.distribution.packing.wheel import build_wheel

_URL_AT_REF = re.compile(
    r"(?:git\+)?(?P<url>(?:https?|ssh|git|file)://[\w.~%+:@/-]+)@(?P<ref>\w[\w./+-]*)", re.ASCII
)
_COMMON_BRANCHES = ("main", "master", "HEAD", "trunk", "develop")


@dataclass(frozen=True)
class PinnedRepository:
    """A git repository at one commit or tag."""

    url: str
    ref: str

    @classmethod
    def parse(cls, text: str, option: str) -> Self:
        """Parse `URL@REF`. Error messages name `option` as the source of the text."""
        match = _URL_AT_REF.fullmatch(text)
        url = urlsplit(match["url"] if match else "")
        if not match or not url.path or match["ref"] in _COMMON_BRANCHES:
            raise UsageError(
                f"{option} must have the form URL@REF. URL is a git address that starts with "
                "https://, ssh:// or file://, and REF is a commit or a tag. Do not use a branch, "
                "because its content can change later."
            )
        if url.password or (url.username and url.scheme != "ssh"):
            raise UsageError(
                f"The URL in {option} contains a password or a token. Remove it, because other "
                "people will be able to read this URL."
            )
        return cls(match["url"], match["ref"])


@dataclass(frozen=True)
class Requirements:
    """The arguments for `pip install`, and the files that they refer to."""

    grader: str
    """A git URL, or the path of the wheel from the folder that contains `files`."""
    packages: list[str]
    """The distributions that provide the assignment's `imports.allowed`."""
    files: Files
    """The grader's wheel. It is empty if the grader comes from a git repository."""

    @property
    def pip_arguments(self) -> list[str]:
        return [self.grader, *self.packages]


def collect_requirements(
    assignment: Assignment, grader_from: PinnedRepository | None
) -> Requirements:
    """Return what to install for an assignment. Without `grader_from`, build a wheel."""
    packages = _find_distributions(assignment.environment.packages)
    if grader_from:
        return Requirements(f"git+{grader_from.url}@{grader_from.ref}", packages, {})
    name, content = build_wheel()
    return Requirements(f"./{name}", packages, {name: content})


def _find_distributions(imports: Iterable[str]) -> list[str]:
    """Return the installed distributions that provide these modules. A name is never guessed."""
    modules = sorted({name.partition(".")[0] for name in imports} - sys.stdlib_module_names)
    if not modules:
        return []
    providers = packages_distributions()
    for module in modules:
        if module not in providers:
            raise UsageError(
                f"imports.allowed lists {module}, which is not installed here. Install it first, "
                "so that the grader can find out which package provides it."
            )
    return list(dict.fromkeys(providers[module][0] for module in modules))
