"""Merge the settings of an assignment's layers, and reject entries that would have no effect.

`adapters` merges [functions], and `point_allocation` merges `tasks` and [points].
"""

import importlib
import sys
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from grader.assignment.config import validate_table
from grader.assignment.layers import Layer
from grader.core.errors import did_you_mean
from sandboxes.interface import Limits


def get_setting(layers: Sequence[Layer], key: str) -> Any:
    """Return the key's value in the last layer that sets it, or else its default."""
    return getattr(_find_last_setter(layers, key).config, key)


def _find_last_setter(layers: Sequence[Layer], key: str) -> Layer:
    """Return the last layer that sets the key, or the last layer if no layer sets it."""
    for layer in reversed(layers):
        if key in layer.config.model_fields_set:
            return layer
    return layers[-1]


def merge_rules(layers: Sequence[Layer], schema: type[BaseModel]) -> BaseModel:
    """Merge the [rules] tables, and validate the result against the assignment's `Rules` class."""
    table = {key: value for layer in layers for key, value in layer.config.rules.items()}
    return validate_table(schema, table, _find_last_setter(layers, "rules").config_path, "rules.")


def merge_limits(layers: Sequence[Layer]) -> Limits:
    """Merge the [limits] tables."""
    table: dict[str, Any] = {}
    for layer in layers:
        table |= layer.config.limits.model_dump(exclude_unset=True)
    limits = Limits(**table)
    if limits.call_seconds > limits.total_seconds:
        raise _find_last_setter(layers, "limits").make_error(
            "limits.call_seconds",
            f"one call cannot have {limits.call_seconds:g} seconds, because total_seconds is "
            f"{limits.total_seconds:g}. Increase total_seconds too.",
        )
    return limits


def merge_files(layers: Sequence[Layer]) -> dict[str, str]:
    """Apply `submit` and [files]. Return a map from each file's original name to its final name."""
    files: dict[str, str] = {}
    for layer in layers:
        if layer.config.submit:
            files = {name: name for name in layer.config.submit}
        _rename_files(files, layer)
    if not files:
        raise layers[-1].make_error(
            "submit",
            'the assignment has no file to submit. Name the file, as in submit = ["answer.py"], '
            'or extend another assignment, as in extends = "huffman-tuples".',
        )
    return files


def _rename_files(files: dict[str, str], layer: Layer) -> None:
    # A layer may refer to a file by its original name or by its current name.
    originals = {name: name for name in files}
    originals |= {current: original for original, current in files.items()}
    for old, new in layer.config.files.items():
        if old not in originals:
            if new in originals:
                hint = " Write the old name on the left and the new name on the right."
            else:
                listing = f" Its files are: {', '.join(files.values())}."
                hint = did_you_mean(old, originals) or listing
            raise layer.make_error("files", f"the assignment has no file {old!r} to rename.{hint}")
        if Path(new).suffix != Path(old).suffix:
            raise layer.make_error("files", f"{new!r} must have the same extension as {old!r}.")
        files[originals[old]] = new
    if len({name.casefold() for name in files.values()}) < len(files):
        raise layer.make_error("files", "two files would have the same name. Rename one of them.")


def merge_imports(layers: Sequence[Layer]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Merge the [imports] tables. Return the allowed names and the banned names.

    A layer may ban a name that an earlier layer allowed.
    """
    allowed: list[str] = []
    banned: list[str] = []
    for layer in layers:
        table = layer.config.imports
        banned += table.banned
        allowed = [name for name in allowed if name not in table.banned] + table.allowed
        _validate_banned_imports(layer)
        _validate_allowed_imports(layer, banned)
    return tuple(dict.fromkeys(allowed)), tuple(dict.fromkeys(banned))


def _validate_banned_imports(layer: Layer) -> None:
    table = layer.config.imports
    for name in table.banned:
        if name in table.allowed:
            raise layer.make_error(
                "imports", f"{name} is both allowed and banned. Remove it from one of the lists."
            )
        if name not in sys.stdlib_module_names and (correction := _correct_stdlib_name(name)):
            raise layer.make_error(
                "imports.banned",
                f"the standard library has no {name}. Did you mean {correction!r}?",
            )


def _validate_allowed_imports(layer: Layer, banned: Sequence[str]) -> None:
    for name in layer.config.imports.allowed:
        lifts_ban = any(ban == "*" or f"{name}.".startswith(f"{ban}.") for ban in banned)
        if name.partition(".")[0] in sys.stdlib_module_names and not lifts_ban:
            raise layer.make_error(
                "imports.allowed",
                f"{name} is in the standard library, so it is already allowed. To allow only "
                'the modules that you list, add banned = ["*"].',
            )


def _correct_stdlib_name(name: str) -> str | None:
    """Return the correct spelling if the name is a misspelt part of the standard library."""
    module_name, _, member = name.partition(".")
    if module_name not in sys.stdlib_module_names:
        return _find_close_name(module_name, sys.stdlib_module_names)
    try:
        module = importlib.import_module(module_name)
    except ImportError:  # the module exists only on another platform
        return None
    if hasattr(module, member) or "." in member or name in sys.modules:
        return None
    correction = _find_close_name(member, dir(module))
    return f"{module_name}.{correction}" if correction else None


def _find_close_name(name: str, choices: Iterable[str]) -> str | None:
    by_folded = {choice.casefold(): choice for choice in choices if not choice.startswith("_")}
    matches = get_close_matches(name.casefold(), sorted(by_folded), n=1, cutoff=0.8)
    return by_folded[matches[0]] if matches else None
