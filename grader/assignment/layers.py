"""Finds an assignment's folder and the folders that it extends."""

import importlib
from dataclasses import dataclass
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType

from grader.assignment.config import FILE_NAME, Config, read_config
from grader.assignment.importer import as_package, describe_error
from grader.assignment.kit_manifest import open_kit
from grader.core.errors import AssignmentError, did_you_mean

ENTRY_POINTS = "huffman_grader.assignments"
HIDDEN_MODULE = "hidden_checks"
MODULES = ("checks", "mistakes", HIDDEN_MODULE)


@cache
def built_ins() -> dict[str, str]:
    """By name, the package of each installed assignment."""
    points = entry_points(group=ENTRY_POINTS)
    ours_last = sorted(points, key=lambda p: getattr(p.dist, "name", "") == "huffman-grader")
    return {point.name: point.value for point in ours_last}


@dataclass(frozen=True)
class Layer:
    """One folder in the chain."""

    folder: Path
    config: Config
    package: str | None
    """Set for a built-in."""

    @property
    def config_path(self) -> Path:
        return self.folder / FILE_NAME

    @property
    def built_in(self) -> str | None:
        """Its name, if it is one."""
        return {package: name for name, package in built_ins().items()}.get(self.package or "")

    def error(self, key: str, problem: str) -> AssignmentError:
        """For a mistake under one of its keys."""
        return AssignmentError(f"{self.config_path}: {key}: {problem}")

    def modules(self) -> dict[str, ModuleType]:
        """Those of MODULES that the folder has."""
        names = [name for name in MODULES if (self.folder / f"{name}.py").is_file()]
        package = self.importable() if names else ""
        try:
            return {name: importlib.import_module(f"{package}.{name}") for name in names}
        except (Exception, SystemExit) as error:
            raise AssignmentError(describe_error(error, self.folder)) from error

    def importable(self) -> str:
        """The name of the package that holds the folder's modules."""
        return self.package or as_package(self.folder)


def find_layers(reference: str | Path) -> list[Layer]:
    """The chain of folders, from the one that extends nothing to the one named."""
    layers: list[Layer] = []
    base = Path()
    while True:
        try:
            layer = _find(reference, base)
        except _NotFound as error:
            within = f"{layers[0].config_path}: extends: " if layers else ""
            raise AssignmentError(f"{within}{error}") from None
        if any(layer.folder == seen.folder for seen in layers):
            raise AssignmentError(f"{layer.config_path}: extends: the assignment extends itself.")
        layers.insert(0, layer)
        if layer.config.extends is None:
            return layers
        reference, base = layer.config.extends, layer.folder


class _NotFound(Exception):
    pass


def _find(reference: str | Path, base: Path) -> Layer:
    """A built-in's name always means the built-in: a student's folder cannot stand in for it."""
    package = built_ins().get(reference) if isinstance(reference, str) else None
    if package:
        try:
            folder = Path(importlib.import_module(package).__path__[0])
        except (Exception, SystemExit) as error:
            cause = f"{type(error).__name__}: {error}"
            raise _NotFound(f"The package of {reference}, {package}, is broken. {cause}") from error
    elif "\0" in str(reference) or not str(reference).strip():
        raise _NotFound(f"{str(reference)!r} is no name. Give a built-in's, or a folder's path.")
    else:
        path = (base / reference).resolve()
        folder = path.parent if path.name == FILE_NAME else path
        if kit := open_kit(folder):
            folder = kit.assignment
        if not folder.is_dir():
            names = sorted(built_ins())
            hint = did_you_mean(str(reference), names) or f" The built-ins are: {', '.join(names)}."
            raise _NotFound(f"{str(reference)!r} is no built-in assignment and no folder.{hint}")
        if not (folder / FILE_NAME).is_file():
            near = did_you_mean(FILE_NAME, (child.name for child in folder.iterdir()))
            raise _NotFound(f"{folder} has no {FILE_NAME}.{near}")
    return Layer(folder, read_config(folder / FILE_NAME), package)
