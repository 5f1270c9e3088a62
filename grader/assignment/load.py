"""Merges an assignment's layers, and refuses a mistake in them before anyone is graded."""

import hashlib
import inspect
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from grader.assignment import scoring
from grader.assignment.adapters import Adapter
from grader.assignment.config import validate
from grader.assignment.layers import HIDDEN_MODULE, Layer, find_layers
from grader.assignment.model import Assignment
from grader.errors import AssignmentError, did_you_mean
from grader.fingerprint import hash_folder, hash_grader
from grader.suite.task import Check, Mistake, Task
from sandboxes.interface import Environment, Limits


class NoRules(BaseModel):
    """For an assignment whose checks define no `Rules`."""


def load_assignment(reference: str | Path) -> Assignment:
    """A built-in by name, or a folder by path. Raises AssignmentError."""
    return merge_layers(find_layers(reference))


def merge_layers(chain: Sequence[Layer]) -> Assignment:
    """The assignment that the last of these layers describes."""
    layers = list(chain)
    own = layers[-1]
    defined, secret, mistakes, rules_model = _collect(layers)
    rules = _rules(rules_model, layers)
    # A later check with the same id replaces an earlier one, and takes its place.
    applying = {c.id: c for c in defined if c.when is None or c.when(rules)}
    checks = scoring.score(defined, list(applying.values()), layers)
    if not checks:
        raise AssignmentError(f"{own.config_path}: no check is left that is worth any points.")
    hidden = {check.id for check in secret}
    for layer in layers:
        for pattern in layer.config.hidden:
            hidden |= scoring.select(pattern, defined, layer, "hidden")
    allowed = tuple(dict.fromkeys(n for layer in layers for n in layer.config.imports.allowed))
    adapters, functions, called = _adapt(layers, {check.task for check in defined}, allowed)
    hashes = [hash_folder(layer.folder) for layer in layers]
    return Assignment(
        name=own.config.name or own.folder.name,
        title=_setting(layers, "title"),
        notice=_setting(layers, "notice"),
        layers=tuple(layers),
        files=_files(layers),
        functions=functions,
        called=frozenset(called),
        imports_submission=not _setting(layers, "program"),
        checks=tuple(checks),
        hidden=frozenset(hidden & {check.id for check in checks}),
        mistakes=tuple(mistakes),
        adapters=tuple(adapter.source for adapter in adapters),
        rules=rules,
        environment=Environment(_limits(layers), allowed, _setting(layers, "image")),
        banned=tuple(name for layer in layers for name in layer.config.imports.banned),
        seed=_setting(layers, "seed"),
        fingerprint=hashlib.sha256(f"{hash_grader()} {hashes}".encode()).hexdigest(),
    )


def _setting(layers: list[Layer], key: str) -> Any:
    """The value from the nearest layer that sets it."""
    setters = [layer for layer in layers if key in layer.config.model_fields_set]
    return getattr((setters or layers)[-1].config, key)


def _collect(
    layers: list[Layer],
) -> tuple[list[Check], list[Check], list[Mistake], type[BaseModel]]:
    """All checks, the hidden modules' checks, the mistakes, and the model for [rules].

    Checks and mistakes are found among each module's globals, and in lists there.
    """
    checks: dict[Check, bool] = {}
    mistakes: dict[Mistake, None] = {}
    rules: type[BaseModel] = NoRules
    for layer in layers:
        for name, module in layer.modules().items():
            values = vars(module).values()
            for thing in (t for v in values for t in (v if type(v) is list else [v])):
                if isinstance(thing, Check):
                    checks.setdefault(thing, name == HIDDEN_MODULE)
                elif isinstance(thing, Mistake):
                    mistakes[thing] = None
            rules = getattr(module, "Rules", rules)
    tasks: dict[str, Task] = {}
    for check in checks:
        if tasks.setdefault(check.task.name, check.task) is not check.task:
            problem = (
                f"two tasks are named {check.task.name}. Import the first to add checks to it."
            )
            raise AssignmentError(f"{layers[-1].folder}: {problem}")
    return list(checks), [c for c, secret in checks.items() if secret], list(mistakes), rules


def _rules(model: type[BaseModel], layers: list[Layer]) -> BaseModel:
    table = {key: value for layer in layers for key, value in layer.config.rules.items()}
    return validate(model, table, layers[-1].config_path, "rules.")


def _limits(layers: list[Layer]) -> Limits:
    tables = [layer.config.limits.model_dump(exclude_unset=True) for layer in layers]
    return Limits(**{key: value for table in tables for key, value in table.items()})


def _files(layers: list[Layer]) -> dict[str, str]:
    files: dict[str, str] = {}
    for layer in layers:
        if layer.config.submit:
            files = {name: name for name in layer.config.submit}
        for old, new in layer.config.files.items():
            first = next((f for f, now in files.items() if old in (f, now)), None)
            if first is None:
                hint = did_you_mean(old, files.values()) or f" It has: {', '.join(files.values())}."
                problem = f"the assignment has no file {old!r} to rename.{hint}"
                raise AssignmentError(f"{layer.config_path}: files: {problem}")
            if Path(new).suffix != Path(first).suffix:
                problem = f"{new!r} must end in {Path(first).suffix}, as {old!r} does."
                raise AssignmentError(f"{layer.config_path}: files: {problem}")
            files[first] = new
    if not files:
        hint = 'Write extends = "huffman-tuples", or name the file: submit = ["answer.py"].'
        raise AssignmentError(f"{layers[-1].config_path}: nothing is to be handed in. {hint}")
    return files


def _adapt(
    layers: list[Layer], tasks: set[Task], packages: tuple[str, ...]
) -> tuple[list[Adapter], dict[str, str], set[str]]:
    """The adapters, nearest the student first, the renames, and all names that are called."""
    called = {task.name for task in tasks} | {n for task in tasks for n in _strings(task.script)}
    arity = {task.name: count for task in tasks if (count := _arity(task)) is not None}
    adapters: list[Adapter] = []
    functions: dict[str, str] = {}
    for layer in layers:
        if (layer.folder / "adapter.py").is_file():
            adapter = Adapter(layer.folder / "adapter.py")
            adapter.verify(called, packages)
            for name in adapter.functions.keys() & arity.keys():
                adapter.verify_arity(name, arity.pop(name))
            adapters.insert(0, adapter)
            called |= adapter.uses
        for old in layer.config.functions:
            if old not in called:
                swapped = layer.config.functions[old] in called
                hint = " The built-in's name goes on the left." if swapped else ""
                problem = f"no check calls {old!r}.{hint or did_you_mean(old, called)}"
                raise AssignmentError(f"{layer.config_path}: functions: {problem}")
        functions |= layer.config.functions
    return adapters, functions, called


def _strings(script: Any) -> set[str]:
    """The names that a script may call: those that its code, or its module's, spells out."""
    if script is None:
        return set()
    neighbours = [f for f in script.__globals__.values() if inspect.isgeneratorfunction(f)]
    constants = [c for function in (script, *neighbours) for c in function.__code__.co_consts]
    return {c for c in constants if isinstance(c, str) and c.isidentifier()}


def _arity(task: Task) -> int | None:
    """How many arguments the task's function gets, if its model tells."""
    if not inspect.isfunction(task.model):
        return None
    found = [p for p in inspect.signature(task.model).parameters.values() if p.name != "rules"]
    fixed = all(p.default is p.empty and p.kind is p.POSITIONAL_OR_KEYWORD for p in found)
    return len(found) if fixed else None
