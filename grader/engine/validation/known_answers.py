"""Reads the known answers in an assignment folder, and what their headers say of them."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from grader.assignment.file_io import read_text
from grader.assignment.model import Assignment
from grader.core.errors import AssignmentError, did_you_mean

Kind = Literal["model", "right", "starter", "wrong"]
Files = dict[str, bytes]
Header = dict[str, list[str]]

_KEYS = ("base", "fails", "mistake")
_SOURCES = (".py", ".c", ".h", ".java")
_FIELD = re.compile(r"(?:#|//)\s*(\w+)\s*:(.*)")
_ENGINES_MISTAKES = ("shared-default",)


@dataclass(frozen=True)
class KnownAnswer:
    """A submission whose grade is known beforehand."""

    kind: Kind
    label: str
    files: Files
    depth: int
    """How many layers the assignment has that it was written for."""
    fails: tuple[str, ...] = ()
    """Tasks and check ids."""
    mistakes: frozenset[str] = frozenset()


def read_known_answers(assignment: Assignment) -> list[KnownAnswer]:
    """The answers in the assignment's own folder, the model first."""
    answers = assignment.folder / "answers"
    known = ("model", "right", "wrong", "equivalent.toml")
    for path in _children(answers):
        if path.name not in known and (path.is_dir() or path.suffix in (*_SOURCES, ".toml")):
            hint = did_you_mean(path.name, known) or f" It may hold: {', '.join(known)}."
            raise AssignmentError(f"{path} would never be read.{hint}")
    bank = []
    if (answers / "model").exists():
        bank.append(_read(answers / "model", "model", assignment, {}))
    model = bank[0].files if bank else {}
    if (assignment.folder / "starter").exists():
        bank.append(_read(assignment.folder / "starter", "starter", assignment, model))
    kind: Kind
    for kind in ("right", "wrong"):
        paths = (path for path in _children(answers / kind) if path.suffix not in (".md", ".txt"))
        bank += [_read(path, kind, assignment, model) for path in paths]
    return bank


def _children(folder: Path) -> list[Path]:
    paths = sorted(folder.iterdir()) if folder.is_dir() else []
    return [path for path in paths if not path.name.startswith((".", "__pycache__"))]


def _files(folder: Path, prefix: str = "") -> dict[str, Path]:
    found: dict[str, Path] = {}
    for path in _children(folder):
        name = prefix + path.name
        found |= _files(path, f"{name}/") if path.is_dir() else {name: path}
    return found


def _read(path: Path, kind: Kind, assignment: Assignment, model: Files) -> KnownAnswer:
    paths = _files(path) if path.is_dir() else {_stands_for(path, assignment.required_files): path}
    files: Files = {}
    header: Header = {}
    for name, file in paths.items():
        if file.suffix not in _SOURCES:
            files[name] = file.read_bytes()
            continue
        text = read_text(file)
        fields = _header(text, file, assignment) if kind in ("right", "wrong") else {}
        if "base" in fields and not model:
            raise AssignmentError(f"{file}: base: there is no answers/model in this folder.")
        base = model[name] + b"\n\n" if "base" in fields and name in model else b""
        files[name] = base + text.encode()
        for key, names in fields.items():
            header.setdefault(key, []).extend(names)
    if "base" in header:
        files = model | files
    for name in assignment.required_files:
        if name not in files:
            raise AssignmentError(f"{path} has no {name}.")
    if kind == "wrong" and not header.get("fails"):
        example = f"# fails: {assignment.checks[0].id}"
        raise AssignmentError(f"{path}: say in its first lines what it fails, as in `{example}`.")
    if kind == "right" and header.keys() - {"base"}:
        raise AssignmentError(f"{path}: a right answer fails nothing. Move it to answers/wrong.")
    return KnownAnswer(
        kind,
        path.relative_to(assignment.folder).as_posix(),
        files,
        len(assignment.layers),
        tuple(header.get("fails", ())),
        frozenset(header.get("mistake", ())),
    )


def _stands_for(path: Path, wanted: Collection[str]) -> str:
    if path.name in wanted:
        return path.name
    for name in wanted:
        if Path(name).suffix == path.suffix:
            return name
    raise AssignmentError(f"{path} cannot stand for {' or '.join(wanted)}.")


def _header(text: str, path: Path, assignment: Assignment) -> Header:
    """The fields among the comments that open the file."""
    allowed = {
        "base": ["model"],
        "fails": [*assignment.tasks, *(check.id for check in assignment.checks)],
        "mistake": [*(mistake.name for mistake in assignment.mistakes), *_ENGINES_MISTAKES],
    }
    header: Header = {}
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line and not line.startswith(("#", "//")):
            break
        if not (field := _FIELD.fullmatch(line)):
            continue
        key, place = field[1], f"{path}, line {number}"
        if key not in _KEYS:
            if near := did_you_mean(key, _KEYS):
                raise AssignmentError(f"{place}: unknown header {key!r}.{near}")
            continue
        for name in field[2].replace(",", " ").split():
            if name not in allowed[key]:
                listed = f" There are: {', '.join(dict.fromkeys(allowed[key]))}."
                hint = did_you_mean(name, allowed[key]) or listed
                raise AssignmentError(f"{place}: {key}: unknown name {name!r}.{hint}")
            header.setdefault(key, []).append(name)
    return header
