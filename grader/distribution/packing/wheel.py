"""How a kit or an export gets the grader, which is on no package index.

The wheel is packed from the running copy. That needs no checkout, build tool or network, and
whoever installs it runs the very code that staff tried.
"""

import base64
import hashlib
import os
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.metadata import distribution, packages_distributions
from pathlib import Path
from typing import Self
from urllib.parse import urlsplit

from grader.assignment.fingerprint import PACKAGES
from grader.core.archive import make_zip
from grader.core.errors import UsageError
from grader.distribution.packing.files import Files

_LEFT_OUT = ("__pycache__", "answers")
_WHEEL = "Wheel-Version: 1.0\nGenerator: huffman-grader\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
_PINNED = re.compile(
    r"(?:git\+)?(?P<url>(?:https?|ssh|git|file)://[\w.~%+:@/-]+)@(?P<ref>\w[\w./+-]*)", re.ASCII
)
_MOVING = ("main", "master", "HEAD", "trunk", "develop")


@dataclass(frozen=True)
class Pinned:
    """A git repository at one commit or tag."""

    url: str
    ref: str

    @classmethod
    def parse(cls, text: str, option: str) -> Self:
        match = _PINNED.fullmatch(text)
        address = urlsplit(match["url"] if match else "")
        if not match or not address.path or match["ref"] in _MOVING:
            raise UsageError(
                f"{option} takes a git URL that starts with https://, ssh:// or file://, then @ "
                "and a commit or a tag. A branch would let the checks change unseen."
            )
        if address.password or (address.username and address.scheme != "ssh"):
            raise UsageError(f"{option} holds a password or token, which others would then read.")
        return cls(match["url"], match["ref"])


def carry_grader(source: Pinned | None) -> tuple[Files, str]:
    """The files to carry, and what to tell pip in their folder."""
    if source:
        return {}, f"git+{source.url}@{source.ref}"
    name, content = build_wheel()
    return {name: content}, f"./{name}"


def distributions(allowed: Iterable[str]) -> list[str]:
    """What to install for the modules that students may import. A name is never guessed."""
    modules = sorted({name.partition(".")[0] for name in allowed} - sys.stdlib_module_names)
    providers = packages_distributions() if modules else {}
    if missing := [module for module in modules if module not in providers]:
        raise UsageError(f"imports.allowed has {missing[0]}. Install it here first.")
    return list(dict.fromkeys(providers[module][0] for module in modules))


@cache
def build_wheel() -> tuple[str, bytes]:
    """Its file name and content. The built-ins' known answers are left out."""
    installed = distribution("huffman-grader")
    stem = f"huffman_grader-{installed.version}"
    files = {name: path.read_bytes() for package in PACKAGES for name, path in _walk(package)}
    for name in ("METADATA", "entry_points.txt", "licenses/LICENSE"):
        if text := installed.read_text(name):
            files[f"{stem}.dist-info/{name}"] = text.encode()
    files[f"{stem}.dist-info/WHEEL"] = _WHEEL.encode()
    record = f"{stem}.dist-info/RECORD"
    rows = [f'"{name}",sha256={_digest(data)},{len(data)}\n' for name, data in files.items()]
    files[record] = "".join([*rows, f"{record},,\n"]).encode()
    return f"{stem}-py3-none-any.whl", make_zip(files.items())


def _walk(package: str) -> Iterator[tuple[str, Path]]:
    top = Path(import_module(package).__path__[0])
    for parent, folders, names in os.walk(top):
        folders[:] = sorted(f for f in folders if f not in _LEFT_OUT and not f.startswith("."))
        for path in (Path(parent, name) for name in sorted(names)):
            if not path.name.startswith(".") or "starter" in path.relative_to(top).parts:
                yield path.relative_to(top.parent).as_posix(), path


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
