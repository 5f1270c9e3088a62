"""Hash the code that decides a grade, so that stored results are not reused after it changes."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("grader", "reference", "sandboxes", "test_suites")
_IGNORED_NAMES = frozenset({"__pycache__", "answers", "starter"})
_CODE_SUFFIXES = (".py", ".toml")


@cache
def versions() -> dict[str, str]:
    """Return the versions of the packages that affect a grade. Each report records them."""
    return {name: version(name) for name in ("huffman-grader", "hypothesis")}


def hash_assignment(folders: Iterable[Path]) -> str:
    """Hash the folders of an assignment together with the grader's own code."""
    folder_hashes = [hash_folder(folder) for folder in folders]
    return hashlib.sha256(f"{_hash_grader()} {folder_hashes}".encode()).hexdigest()


def hash_folder(folder: Path) -> str:
    """Hash the code and settings in an assignment folder, and the data files that they name."""
    children = sorted(path for path in folder.iterdir() if _is_relevant(path.name))
    code = [path for path in children if path.suffix in _CODE_SUFFIXES and path.is_file()]
    # An adapter runs in the sandbox, where it cannot open the folder's data files.
    source = b"".join(path.read_bytes() for path in code if path.name != "adapter.py")
    quoted_names = set(re.split(rb"""["'/]""", source))
    data = [path for path in children if os.fsencode(path.name) in quoted_names]
    return _hash_files([*code, *(file for path in data for file in _walk_files(path))])


@cache
def _hash_grader() -> str:
    """Hash the code of this distribution, which can change while its version stays the same."""
    origins = [spec.origin for name in PACKAGES if (spec := find_spec(name)) and spec.origin]
    files = (file for origin in origins for file in _walk_files(Path(origin).parent))
    code_hash = _hash_files(file for file in files if file.name.endswith(_CODE_SUFFIXES))
    return hashlib.sha256(f"{code_hash} {versions()}".encode()).hexdigest()


def _is_relevant(name: str) -> bool:
    return not name.startswith(".") and name not in _IGNORED_NAMES


def _walk_files(path: Path) -> Iterator[Path]:
    """Yield the path if it is a file, or else the relevant files under it, in a fixed order."""
    if path.is_file():
        yield path
    for parent, folders, files in os.walk(path):
        folders[:] = sorted(filter(_is_relevant, folders))
        yield from (Path(parent, name) for name in sorted(filter(_is_relevant, files)))


def _hash_files(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for file in files:
        content = file.read_bytes()
        digest.update(f"{file.name!a} {len(content)} ".encode() + content)
    return digest.hexdigest()
