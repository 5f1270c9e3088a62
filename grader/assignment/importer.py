"""Makes a course's folder, which is on no import path, a package."""

import hashlib
import importlib.machinery
import importlib.util
import sys
from pathlib import Path
from types import ModuleType

from grader.assignment.fingerprint import hash_folder
from grader.assignment.source import read_text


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
