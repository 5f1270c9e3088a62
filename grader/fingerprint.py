"""Hashes of the code that decides a grade, so that nothing stored outlives a change to it."""

import hashlib
import os
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

_PACKAGES = ("grader", "reference", "sandboxes", "test_suites")
_IRRELEVANT = frozenset({"__pycache__", "answers", "starter"})
_DECISIVE = (".py", ".toml")


def hash_folder(folder: Path, deep: bool = False) -> str:
    """Covers the code and settings in the folder, and with `deep`, in those beneath it."""
    digest = hashlib.sha256()
    for parent, folders, files in os.walk(folder):
        folders[:] = sorted(set(folders) - _IRRELEVANT) if deep else []
        for name in sorted(files):
            if name.endswith(_DECISIVE):
                content = Path(parent, name).read_bytes()
                digest.update(f"{name!a} {len(content)} ".encode() + content)
    return digest.hexdigest()


@cache
def versions() -> dict[str, str]:
    """What a report records about the software that made it."""
    return {name: version(name) for name in ("huffman-grader", "hypothesis")}


@cache
def hash_grader() -> str:
    """Covers this distribution's code, whatever its version number says."""
    origins = [spec.origin for name in _PACKAGES if (spec := find_spec(name)) and spec.origin]
    parts = [hash_folder(Path(origin).parent, deep=True) for origin in origins]
    return hashlib.sha256(f"{parts} {versions()}".encode()).hexdigest()
