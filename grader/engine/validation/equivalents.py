"""answers/equivalent.toml: the mutants that are right answers too, each with the reason."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from grader.assignment.config import read_table, validate
from grader.assignment.file_io import format_toml_value
from grader.core.errors import AssignmentError
from grader.engine.validation.mutants import Key, one_line

PLACE = "answers/equivalent.toml"


class _Entry(BaseModel):
    model_config = ConfigDict(strict=True)

    function: str
    was: str
    now: str
    occurrence: Annotated[int, Field(ge=1)] = 1
    reason: str


class _File(BaseModel):
    format: Literal[1] = 1
    mutant: list[dict[str, object]] = []


def read_equivalents(path: Path) -> set[Key]:
    """The mutants that the file records. It need not exist."""
    keys = set()
    tables = validate(_File, read_table(path), path).mutant if path.exists() else []
    for number, table in enumerate(tables, 1):
        entry = validate(_Entry, table, path, f"mutant[{number}].")
        key = Key(entry.function, one_line(entry.was), one_line(entry.now), entry.occurrence)
        if not entry.reason.strip():
            raise AssignmentError(f"{path}: mutant[{number}].reason: say why it is right too.")
        keys.add(key)
    return keys


def entry_for(key: Key) -> str:
    """The lines to add to the file, but for the reason."""
    fields = key._asdict() | {"reason": ""}
    if key.occurrence == 1:
        del fields["occurrence"]
    lines = [f"{name} = {_toml(value)}" for name, value in fields.items()]
    return "\n".join(["[[mutant]]", *lines])


def _toml(value: object) -> str:
    if isinstance(value, str) and '"' in value and "'" not in value and value.isprintable():
        return f"'{value}'"
    return format_toml_value(value)
