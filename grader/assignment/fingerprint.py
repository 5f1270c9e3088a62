"""Hashes of the code that decides a grade, so that nothing stored outlives a change to it."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("grader", "reference", "sandboxes", "test_suites")
_IRRELEVANT = frozenset({"__pycache__", "answers", "starter"})
_CODE = (".py", ".toml")


def hash_folder(folder: Path) -> str:
    """Covers an assignment folder's code and settings, and the data that its code names."""
    children = sorted(path for path in folder.iterdir() if _matters(path.name))
    code = [path for path in children if path.suffix in _CODE and path.is_file()]
    checks = b"".join(path.read_bytes() for path in code if path.name != "adapter.py")
    words = set(re.split(rb"""["'/]""", checks))
    data = [path for path in children if os.fsencode(path.name) in words]
    return _hash([*code, *(file for path in data for file in _files(path))])


def _matters(name: str) -> bool:
    return not name.startswith(".") and name not in _IRRELEVANT


def _files(path: Path) -> Iterator[Path]:
    if path.is_file():
        yield path
    for parent, folders, files in os.walk(path):
        folders[:] = sorted(filter(_matters, folders))
        yield from (Path(parent, name) for name in sorted(filter(_matters, files)))


def _hash(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for file in files:
        content = file.read_bytes()
        digest.update(f"{file.name!a} {len(content)} ".encode() + content)
    return digest.hexdigest()


@cache
def versions() -> dict[str, str]:
    """What a report records about the software that made it."""
    return {name: version(name) for name in ("huffman-grader", "hypothesis")}


@cache
def hash_grader() -> str:
    """Covers this distribution's code, whatever its version number says."""
    origins = [spec.origin for name in PACKAGES if (spec := find_spec(name)) and spec.origin]
    files = (file for origin in origins for file in _files(Path(origin).parent))
    code = _hash(file for file in files if file.name.endswith(_CODE))
    return hashlib.sha256(f"{code} {versions()}".encode()).hexdigest()
