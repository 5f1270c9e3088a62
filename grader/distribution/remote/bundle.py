"""Pack an assignment's folders into a bundle: a zip that can be sent to a service."""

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
_EXTENDS_LINE = re.compile(r"""^[ \t]*["']?extends["']?[ \t]*=.*$""", re.MULTILINE)
_SKIP_MARKERS = (FILE_NAME, "pyvenv.cfg", ".batch.lock")
"""These mark a folder as another assignment, a virtual environment or the output of a batch."""


def compute_checksum(assignment: Assignment) -> str:
    """Return a hash that two machines agree on if they have the same release and settings."""
    settings = [layer.config.model_dump(exclude={"extends"}) for layer in assignment.layers]
    checks = [(check.id, check.points) for check in assignment.checks]
    return hashlib.sha256(ascii((versions(), settings, checks)).encode()).hexdigest()


def pack_bundle(assignment: Assignment) -> bytes:
    """Return a zip with a numbered folder for each of the course's layers, and no built-ins."""
    files: list[tuple[str, bytes]] = []
    parent_number = None
    size = 0
    for number, layer in enumerate(assignment.layers):
        if layer.package:
            continue
        config = read_text(layer.config_path)
        if parent_number is not None:
            config = _EXTENDS_LINE.sub(f'extends = "../{parent_number}"', config, count=1)
        files.append((f"{number}/{FILE_NAME}", config.encode()))
        for path in _list_layer_files(layer):
            size += path.stat().st_size
            if size > _MAX_BYTES:
                raise UsageError(
                    f"{layer.folder} contains more than 40 MB, which is too much to send to the "
                    "service. Move the assignment to a folder of its own."
                )
            name = path.relative_to(layer.folder).as_posix().encode(errors="replace").decode()
            files.append((f"{number}/{name}", path.read_bytes()))
        parent_number = number
    return make_zip(files)


def _list_layer_files(layer: Layer) -> Iterator[Path]:
    """Yield every file that a check might read, except for dotfiles and assignment.toml."""
    for parent, folders, names in os.walk(layer.folder):
        folders[:] = [name for name in sorted(folders) if not _is_skipped(Path(parent, name))]
        for name in sorted(names):
            path = Path(parent, name)
            if not name.startswith(".") and name != FILE_NAME and path.is_file():
                yield path


def _is_skipped(folder: Path) -> bool:
    if folder.name.startswith((".", "__pycache__")):
        return True
    return any((folder / marker).exists() for marker in _SKIP_MARKERS)
