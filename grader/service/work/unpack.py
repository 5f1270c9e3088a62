"""From a stored bundle to a loaded assignment."""

import io
import os
import tempfile
import zipfile
import zlib
from pathlib import Path

from grader.assignment.config import FILE_NAME, read_config
from grader.assignment.layers import find_layers
from grader.assignment.load import load_assignment
from grader.assignment.model import Assignment
from grader.core.errors import UsageError
from grader.core.storage import cache_folder

_MAX_UNPACKED = 100_000_000
_MAX_FILES = 10_000


def load_bundle(id: str, built_in: str, content: bytes) -> Assignment:
    """Raises UsageError, with paths as they are in the zip."""
    if built_in:
        return load_assignment(built_in)
    root = cache_folder().resolve() / "bundles" / id
    if not root.is_dir():
        _unpack(content, root)
    try:
        layers = find_layers(_top(root))
        if any(not (layer.package or layer.folder.is_relative_to(root)) for layer in layers):
            raise UsageError("The assignment extends a folder that is not in the zip.")
        return load_assignment(layers[-1].folder)
    except UsageError as error:
        raise UsageError(str(error).replace(f"{root}{os.sep}", "")) from None


def _unpack(content: bytes, root: Path) -> None:
    """The folder appears whole or not at all, whoever else is making it."""
    root.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=root.parent) as scratch:
        partial = Path(scratch, "partial")
        partial.mkdir()
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                files = archive.infolist()
                if len(files) > _MAX_FILES or sum(f.file_size for f in files) > _MAX_UNPACKED:
                    raise UsageError("The zip holds more than 10,000 files or 100 MB.")
                for file in files:
                    file.filename = file.filename.replace("\\", "/")  # Windows PowerShell's
                archive.extractall(partial, files)
        except (zipfile.BadZipFile, zlib.error, RuntimeError, ValueError, EOFError) as error:
            raise UsageError(f"This is not a zip that can be read: {error}.") from None
        try:
            partial.rename(root)
        except OSError:
            if not root.is_dir():
                raise


def _top(root: Path) -> Path:
    """The one assignment in the zip that no other extends."""
    configs = {path.parent: read_config(path) for path in root.rglob(FILE_NAME)}
    extended = {(folder / c.extends).resolve() for folder, c in configs.items() if c.extends}
    tops = sorted(configs.keys() - extended)
    if not configs:
        raise UsageError(f"The zip holds no {FILE_NAME}. Zip the assignment's folder.")
    if len(tops) > 1:
        names = ", ".join(top.relative_to(root).as_posix() for top in tops)
        raise UsageError(f"The zip holds more than one assignment: {names}.")
    return (tops or sorted(configs))[0]
