"""Makes a course's folder, which is on no import path, a package."""

import hashlib
import importlib.machinery
import importlib.util
import sys
import traceback
from pathlib import Path
from types import ModuleType

from grader.assignment.file_io import read_text
from grader.assignment.fingerprint import hash_folder
from grader.core.errors import AssignmentError


def as_package(folder: Path) -> str:
    """The package's name. It depends on the folder's content, so that an edit is a new package."""
    content = f"{folder} {hash_folder(folder)}".encode(errors="replace")
    name = f"_assignment_{hashlib.sha256(content).hexdigest()[:16]}"
    if name not in sys.modules:
        sys.modules[name] = package = ModuleType(name)
        package.__path__ = []
        sys.meta_path.append(_FolderImporter(name, folder))
    return name


class _FolderImporter:
    """Imports a course's modules from source, however it was saved, and leaves no bytecode."""

    def __init__(self, package: str, folder: Path) -> None:
        self.package, self.folder = package, folder

    def find_spec(
        self, name: str, path: object = None, target: object = None
    ) -> importlib.machinery.ModuleSpec | None:
        package, _, module = name.partition(".")
        file = self.folder / f"{module}.py"
        if package != self.package or not file.is_file():
            return None
        return importlib.util.spec_from_file_location(name, file, loader=self)  # type: ignore[arg-type]

    def create_module(self, spec: object) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        file = str(module.__file__)
        # Under `python -O` too, an assert must be able to fail a check.
        code = compile(read_text(Path(file)), file, "exec", dont_inherit=True, optimize=0)
        exec(code, vars(module))


def describe_error(error: BaseException, *folders: Path) -> str:
    """An error in an assignment's own code, with its file and line."""
    place = ""
    for frame in traceback.extract_tb(error.__traceback__):
        if any(Path(frame.filename).is_relative_to(folder) for folder in folders):
            place = f"{frame.filename}, line {frame.lineno}: "
    if isinstance(error, SyntaxError):
        return f"{error.filename}, line {error.lineno}: {error.msg}."
    if isinstance(error, AssignmentError):
        return f"{place}{error}"
    sibling = error.name if isinstance(error, ModuleNotFoundError) else None
    hint = ""
    if sibling and any((folder / f"{sibling}.py").is_file() for folder in folders):
        hint = f" Import a file of this folder as `from . import {sibling}`."
    return f"{place}{type(error).__name__}: {str(error).rstrip('.')}.{hint}"
