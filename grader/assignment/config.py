"""The keys of assignment.toml, and errors that name the one at fault."""

import re
import tomllib
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from grader.assignment.file_io import read_text
from grader.core.errors import AssignmentError, did_you_mean
from sandboxes.interface import Limits

FILE_NAME = "assignment.toml"
FORMAT = 1

Model = TypeVar("Model", bound=BaseModel)


def _matching(pattern: str, what: str) -> AfterValidator:
    def validate(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise ValueError(f"{text!r} is not {what}")
        return text

    return AfterValidator(validate)


def _flat(table: object) -> object:
    """TOML reads `compress.empty = 0` as a table within a table; it means one name."""
    if not isinstance(table, dict):
        return table
    flat: dict[str, object] = {}
    for key, value in table.items():
        inner = value.items() if isinstance(value, dict) else None
        flat |= {f"{key}.{name}": item for name, item in inner} if inner else {key: value}
    return flat


_FileName = Annotated[str, _matching(r"\w[\w.\- ]*", "a file name without a folder")]
_Dotted = Annotated[str, _matching(r"[^\W\d]\w*(\.[^\W\d]\w*)*", "a Python name")]
_Seconds = Annotated[float, Field(gt=0, le=3600)]
_Count = Annotated[int, Field(gt=0, le=1 << 20)]


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, defer_build=True)


class LimitsTable(_Table):
    call_seconds: _Seconds = Limits.call_seconds
    total_seconds: _Seconds = Limits.total_seconds
    blocked_seconds: _Seconds = Limits.blocked_seconds
    memory_mb: Annotated[int, Field(ge=64, le=1 << 20)] = Limits.memory_mb
    scratch_mb: _Count = Limits.scratch_mb
    output_kb: Annotated[int, Field(gt=0, le=1024)] = Limits.output_kb
    threads: _Count = Limits.threads
    processes: _Count = Limits.processes


class ImportsTable(_Table):
    allowed: list[_Dotted] = []
    banned: list[Annotated[str, _matching(r"\*|\w+(\.\w+)*", 'a module or "*"')]] = []


class Config(_Table):
    """docs/authors/assignment-toml.md describes each key."""

    format: Literal[1] = 1
    extends: str | None = None
    name: Annotated[str, _matching(r"\w[\w.\-]*", "letters, digits, dots and dashes")] | None = None
    title: str = ""
    notice: str = ""
    submit: list[_FileName] = []
    program: bool = False
    files: Annotated[dict[str, _FileName], BeforeValidator(_flat)] = {}
    functions: dict[str, _Dotted] = {}
    tasks: list[str] | None = None
    points: Annotated[dict[str, float], BeforeValidator(_flat)] = {}
    hidden: list[str] = []
    seed: Annotated[int, Field(ge=0)] = 0
    image: Annotated[str, _matching(r"\w[\w.\-/:@]*", "the name of an image")] = "python"
    limits: LimitsTable = LimitsTable()
    imports: ImportsTable = ImportsTable()
    rules: dict[str, Any] = {}


def read_config(path: Path) -> Config:
    """The file's own settings, without those that it inherits."""
    table = read_table(path)
    for name in ("files", "functions", "points"):
        entries = table.get(name)
        for key, value in entries.items() if isinstance(entries, dict) else ():
            if key == "extends" or (key in Config.model_fields and isinstance(value, list)):
                raise AssignmentError(f"{path}: {_unknown(key, Config, f'{name}.')}")
    return validate(Config, table, path)


def read_table(path: Path) -> dict[str, Any]:
    """A TOML file of ours, unless a later release wrote it."""
    text = read_text(path)
    try:
        table = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        hint = "Text needs straight double quotes, and a decimal needs a point."
        if "overwrite" in str(error) or "twice" in str(error):
            hint = "Give each key and each [table] once."
        elif "\xa0" in text:
            hint += " Retype any no-break space, as pasted from a web page."
        raise AssignmentError(f"{path}: {error}. {hint}") from error
    if isinstance(version := table.get("format"), int) and version > FORMAT:
        raise AssignmentError(f"{path}: format {version} needs a newer huffman-grader.")
    return table


def validate(model: type[Model], table: dict[str, Any], path: Path, within: str = "") -> Model:
    """The table as the model, or an error that names the key and suggests a cure."""
    for key, value in table.items():
        if key not in model.model_fields:
            raise AssignmentError(f"{path}: {_unknown(key, model, within)}")
        inner = model.model_fields[key].annotation
        if isinstance(value, dict) and isinstance(inner, type) and issubclass(inner, BaseModel):
            validate(inner, value, path, f"{within}{key}.")
    try:
        return model.model_validate(table)
    except ValidationError as error:
        first = error.errors()[0]
        key = within + ".".join(part for part in first["loc"] if isinstance(part, str))
        problem = first["msg"].removeprefix("Value error, ").replace("Input should", "it should")
        hint = ""
        if first["type"] == "literal_error" and isinstance(first["input"], str):
            hint = did_you_mean(first["input"], re.findall(r"'(\w+)'", problem))
        elif first["type"] == "list_type" and isinstance(first["input"], str):
            hint = f' Write it in brackets: ["{first["input"]}"].'
        elif first["type"] in ("dict_type", "model_type"):
            problem, hint = "it should be a table", f" Write its entries under [{key}]."
        elif first["type"] not in ("value_error", "missing"):
            hint = f" It is {first['input']!r}."
        raise AssignmentError(f"{path}: {key.rstrip('.')}: {problem}.{hint}") from error


def _unknown(key: str, model: type[BaseModel], within: str) -> str:
    known = list(model.model_fields)
    if within and key in Config.model_fields:
        return f"{key} stands under [{within[:-1]}]. Move it above the first [table]."
    for name, inner in (("limits", LimitsTable), ("imports", ImportsTable)):
        if model is Config and key in inner.model_fields:
            return f"{key} belongs under [{name}]."
    listed = f" The keys are: {', '.join(known)}." if known else " This assignment has none."
    return f"unknown key {within}{key}.{did_you_mean(key, known) or listed}"
