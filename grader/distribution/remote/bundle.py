"""Packing an assignment's folders for a service, which shares no disk with us."""

import hashlib
import os
import re
from collections.abc import Iterator
from pathlib import Path

from grader.assignment.config import FILE_NAME
from grader.assignment.file_io import read_text
from grader.assignment.fingerprint import versions
from grader.assignment.layers import Layer
from grader.assignment.model import Assignment
from grader.core.archive import make_zip
from grader.core.errors import UsageError

_MAX_BYTES = 40_000_000
_EXTENDS = re.compile(r"""^[ \t]*["']?extends["']?[ \t]*=.*$""", re.MULTILINE)


def compute_checksum(assignment: Assignment) -> str:
    """Equal on two machines that have the same release and read the same settings."""
    settings = [layer.config.model_dump(exclude={"extends"}) for layer in assignment.layers]
    checks = [(check.id, check.points) for check in assignment.checks]
    return hashlib.sha256(ascii((versions(), settings, checks)).encode()).hexdigest()


def pack(assignment: Assignment) -> bytes:
    """A zip with each of the course's own folders under a number. Built-ins are left out."""
    files: list[tuple[str, bytes]] = []
    parent, size = None, 0
    for number, layer in enumerate(assignment.layers):
        if layer.package:
            continue
        config = read_text(layer.config_path)
        if parent is not None:
            config = _EXTENDS.sub(f'extends = "../{parent}"', config, count=1)
        files.append((f"{number}/{FILE_NAME}", config.encode()))
        for path in _files(layer):
            if (size := size + path.stat().st_size) > _MAX_BYTES:
                raise UsageError(
                    f"{layer.folder} holds more than 40 MB, and all of it would be sent. "
                    "Give the assignment a folder of its own."
                )
            name = path.relative_to(layer.folder).as_posix().encode(errors="replace").decode()
            files.append((f"{number}/{name}", path.read_bytes()))
        parent = number
    return make_zip(files)


def _files(layer: Layer) -> Iterator[Path]:
    """All that checks might read: not hidden files, other assignments, results or environments."""
    foreign = (FILE_NAME, "pyvenv.cfg", ".batch.lock")
    for parent, folders, names in os.walk(layer.folder):
        folders[:] = [
            name
            for name in sorted(folders)
            if not name.startswith((".", "__pycache__"))
            and not any(Path(parent, name, sign).exists() for sign in foreign)
        ]
        paths = (Path(parent, name) for name in sorted(names) if not name.startswith("."))
        yield from (path for path in paths if path.is_file() and path.name != FILE_NAME)
