"""Writes a new assignment folder that extends another assignment."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from grader.assignment.config import FILE_NAME, FORMAT
from grader.assignment.file_io import format_toml_value
from grader.assignment.model import Assignment
from grader.core.errors import UsageError
from grader.core.report import as_number

_MATERIALS = ("handout.md", "starter")


def write_folder(folder: Path, parent: Assignment) -> list[str]:
    """Returns a line on each thing written or kept. Nothing that exists is touched."""
    if os.path.lexists(folder / FILE_NAME):
        raise UsageError(f"{folder / FILE_NAME} exists already. Nothing was written.")
    done = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name in _MATERIALS:
            source, target = parent.find_file(name), folder / name
            if os.path.lexists(target):
                done.append(f"Kept {target}")
            elif source:
                _copy(source, target)
                done.append(f"Wrote {target}")
        # Last, so that a run that was cut short can be made again.
        with (folder / FILE_NAME).open("x", encoding="utf-8") as file:
            file.writelines(f"{line}\n" for line in _settings(folder, parent))
    except OSError as error:
        raise UsageError(f"{error.filename or folder}: {error.strerror}.") from error
    return [*done, f"Wrote {folder / FILE_NAME}"]


def _copy(source: Path, target: Path) -> None:
    """Without permissions: an installed package's files may be read-only."""
    if not source.is_dir():
        shutil.copyfile(source, target)
        return
    target.mkdir()
    for child in source.iterdir():
        if child.name != "__pycache__":
            _copy(child, target / child.name)


def _settings(folder: Path, parent: Assignment) -> Iterator[str]:
    """Each setting that is commented out would work as it stands, and change nothing."""
    extends = parent.name_or_path
    if not parent.layers[-1].package:
        try:
            extends = f"./{Path(os.path.relpath(extends, folder.resolve())).as_posix()}"
        except ValueError:  # on another drive
            extends = parent.folder.as_posix()
    yield f"format = {FORMAT}"
    yield f"extends = {format_toml_value(extends.replace('./../', '../', 1))}"
    yield "\n## The rest is optional. Remove one # to use a line, and the one before its [table]."
    yield f"# title = {format_toml_value(parent.title)}"
    yield f"# tasks = {format_toml_value(list(parent.tasks))}"
    yield "# hidden = []"
    limits = parent.environment.limits
    functions = [name for name in parent.tasks if name != "pipeline"]
    tables: dict[str, dict[str, object]] = {
        "files": dict(parent.files),
        "functions": {name: parent.functions.get(name, name) for name in functions},
        "points": {name: as_number(parent.with_tasks([name]).max_score) for name in parent.tasks},
        "rules": parent.rules.model_dump(mode="json", exclude_none=True),
        "limits": {"call_seconds": limits.call_seconds, "memory_mb": limits.memory_mb},
        "imports": {"banned": []},
    }
    if not parent.imports_submission:
        del tables["functions"], tables["imports"]
    for name, table in tables.items():
        entries = {key: value for key, value in table.items() if not isinstance(value, dict)}
        if entries:
            yield f"\n# [{name}]"
        for key, value in entries.items():
            bare = key.isascii() and key.isidentifier()
            yield f"# {key if bare else format_toml_value(key)} = {format_toml_value(value)}"
