"""Find the layers of an assignment: its own folder, and the folders that it extends."""

import importlib
from dataclasses import dataclass
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType

from grader.assignment.config import FILE_NAME, Config, read_config
from grader.assignment.importer import describe_error, register_package
from grader.assignment.kit_manifest import open_kit
from grader.core.errors import AssignmentError, did_you_mean

HIDDEN_MODULE = "hidden_checks"
_MODULES = ("checks", "mistakes", HIDDEN_MODULE)
_ENTRY_POINT_GROUP = "huffman_grader.assignments"


@cache
def built_ins() -> dict[str, str]:
    """Return the package of each installed assignment, by the name of the assignment."""
    # This distribution's entries come last, so that no other package can replace them.
    entries = sorted(
        entry_points(group=_ENTRY_POINT_GROUP),
        key=lambda entry: getattr(entry.dist, "name", "") == "huffman-grader",
    )
    return {entry.name: entry.value for entry in entries}


@dataclass(frozen=True)
class Layer:
    """One assignment folder and its own settings."""

    folder: Path
    config: Config
    package: str | None
    """The name of the installed package, if the layer is a built-in."""

    @property
    def config_path(self) -> Path:
        return self.folder / FILE_NAME

    @property
    def built_in(self) -> str | None:
        """The name of the built-in, or None if the layer is not a built-in."""
        names = {package: name for name, package in built_ins().items()}
        return names.get(self.package or "")

    def make_error(self, key: str, problem: str) -> AssignmentError:
        """Return an error about one key of this layer's assignment.toml."""
        return AssignmentError(f"{self.config_path}: {key}: {problem}")

    def import_modules(self) -> dict[str, ModuleType]:
        """Import checks.py, mistakes.py and hidden_checks.py, if they exist, by module name."""
        names = [name for name in _MODULES if (self.folder / f"{name}.py").is_file()]
        if not names:
            return {}
        package = self.make_importable()
        try:
            return {name: importlib.import_module(f"{package}.{name}") for name in names}
        except (Exception, SystemExit) as error:
            raise AssignmentError(describe_error(error, self.folder)) from error

    def make_importable(self) -> str:
        """Make the folder's modules importable, and return the name of their package."""
        return self.package or register_package(self.folder)


class _LayerNotFoundError(Exception):
    """A name or a path does not lead to an assignment folder."""


def find_layers(name_or_path: str | Path) -> list[Layer]:
    """Return an assignment's layers. The first extends nothing, and the last is its own folder."""
    layers: list[Layer] = []
    relative_to = Path()
    while True:
        try:
            layer = _find_layer(name_or_path, relative_to)
        except _LayerNotFoundError as error:
            if layers:
                raise layers[0].make_error("extends", str(error)) from None
            raise AssignmentError(str(error)) from None
        if any(layer.folder == seen.folder for seen in layers):
            raise layer.make_error(
                "extends", "the assignment extends itself, directly or through another folder."
            )
        layers.insert(0, layer)
        if layer.config.extends is None:
            return layers
        name_or_path, relative_to = layer.config.extends, layer.folder


def _find_layer(name_or_path: str | Path, relative_to: Path) -> Layer:
    # Built-ins come first, so that a student's folder with the same name cannot replace one.
    package = built_ins().get(name_or_path) if isinstance(name_or_path, str) else None
    if package:
        folder = _find_package_folder(str(name_or_path), package)
    else:
        folder = _find_folder(str(name_or_path), relative_to)
    return Layer(folder, read_config(folder / FILE_NAME), package)


def _find_package_folder(name: str, package: str) -> Path:
    try:
        return Path(importlib.import_module(package).__path__[0])
    except (Exception, SystemExit) as error:
        raise _LayerNotFoundError(
            f"Could not import {package}, the package of the assignment {name}. "
            f"{type(error).__name__}: {error}"
        ) from error


def _find_folder(location: str, relative_to: Path) -> Path:
    """Return the assignment folder, given its path, its assignment.toml or its kit."""
    if "\0" in location or not location.strip():
        raise _LayerNotFoundError(
            f"{location!r} is not a valid name. Give the name of a built-in assignment or the "
            "path of a folder."
        )
    path = (relative_to / location).resolve()
    folder = path.parent if path.name == FILE_NAME else path
    if kit := open_kit(folder):
        folder = kit.assignment
    if not folder.is_dir():
        names = sorted(built_ins())
        hint = (
            did_you_mean(location, names) or f" The built-in assignments are: {', '.join(names)}."
        )
        raise _LayerNotFoundError(f"{location!r} is not a built-in assignment or a folder.{hint}")
    if not (folder / FILE_NAME).is_file():
        hint = did_you_mean(FILE_NAME, (child.name for child in folder.iterdir()))
        raise _LayerNotFoundError(f"{folder} has no {FILE_NAME}.{hint}")
    return folder
