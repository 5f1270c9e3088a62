"""Merges an assignment's layers, and refuses a mistake in them before anyone is graded."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from grader.assignment import point_allocation
from grader.assignment.config import validate
from grader.assignment.discovery import discover_checks
from grader.assignment.fingerprint import hash_folder, hash_grader
from grader.assignment.imports import merge_imports
from grader.assignment.interface import merge_files, merge_interface
from grader.assignment.layers import Layer, find_layers
from grader.assignment.model import Assignment
from grader.core.errors import AssignmentError
from grader.core.storage import cache_folder
from sandboxes.interface import Environment, Limits


def load_assignment(reference: str | Path) -> Assignment:
    """A built-in by name, or a folder by path. Raises AssignmentError."""
    try:
        return merge_layers(find_layers(reference))
    except OSError as error:
        raise AssignmentError(f"{error.filename or reference}: {error.strerror}.") from error


def merge_layers(chain: Sequence[Layer]) -> Assignment:
    """The assignment that the last of these layers describes."""
    layers = list(chain)
    own = layers[-1]
    files = merge_files(layers)
    contents = discover_checks(layers)
    if not contents.checks:
        hint = "Write checks.py or a test_*.py, or name a built-in under `extends`."
        raise AssignmentError(f"{own.folder} has no checks. {hint}")
    rules = _rules(contents.rules, layers)
    allowed, banned = merge_imports(layers)
    interface = merge_interface(layers, contents, allowed)
    supplied = {
        name
        for adapter in interface.adapters
        if adapter.path.parent != layers[0].folder
        for name in adapter.functions
    }
    applying = contents.applying(rules)
    checks = point_allocation.score(contents, applying, layers, supplied)
    hidden = set(contents.hidden)
    for layer in layers:
        for pattern in layer.config.hidden:
            hidden |= point_allocation.select(pattern, contents.checks, layer, "hidden")
    if (program := _setting(layers, "program")) and not interface.adapters:
        raise own.error("program", "a whole program needs an adapter.py that runs it.")
    if not program and not any(name.endswith(".py") for name in files):
        raise own.error("submit", "no file ends in .py. For another language, set program = true.")
    hashes = [hash_folder(layer.folder) for layer in layers]
    secrets = (*(str(layer.folder) for layer in layers if not layer.package), str(cache_folder()))
    return Assignment(
        name=own.config.name or own.folder.name,
        title=_setting(layers, "title"),
        notice=_setting(layers, "notice"),
        layers=tuple(layers),
        files=files,
        functions=interface.functions,
        called_names=frozenset(interface.called | {check.task.name for check in contents.checks}),
        imports_submission=not program,
        checks=tuple(checks),
        hidden=frozenset(hidden & {check.id for check in checks}),
        mistakes=tuple(
            sorted(contents.mistakes, key=lambda m: -layers.index(contents.mistakes[m]))
        ),
        excluded_mistakes=contents.unrelated(applying, layers),
        adapters=tuple(adapter.source for adapter in interface.adapters),
        rules=rules,
        environment=Environment(_limits(layers), allowed, _setting(layers, "image"), secrets),
        banned=banned,
        seed=_setting(layers, "seed"),
        fingerprint=hashlib.sha256(f"{hash_grader()} {hashes}".encode()).hexdigest(),
    )


def _setter(layers: list[Layer], key: str) -> Layer:
    """The nearest layer that sets the key, or else the assignment's own."""
    return ([layer for layer in layers if key in layer.config.model_fields_set] or layers)[-1]


def _setting(layers: list[Layer], key: str) -> Any:
    return getattr(_setter(layers, key).config, key)


def _rules(model: type[BaseModel], layers: list[Layer]) -> BaseModel:
    table = {key: value for layer in layers for key, value in layer.config.rules.items()}
    return validate(model, table, _setter(layers, "rules").config_path, "rules.")


def _limits(layers: list[Layer]) -> Limits:
    tables = [layer.config.limits.model_dump(exclude_unset=True) for layer in layers]
    limits = Limits(**{key: value for table in tables for key, value in table.items()})
    if limits.call_seconds > limits.total_seconds:
        raise _setter(layers, "limits").error(
            "limits.call_seconds",
            f"no call can have {limits.call_seconds:g} s while total_seconds is "
            f"{limits.total_seconds:g}. Set both.",
        )
    return limits
