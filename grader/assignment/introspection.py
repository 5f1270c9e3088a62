"""Tells from a task's code what it will ask of the submission."""

import inspect
from collections.abc import Iterator
from types import CodeType, ModuleType
from typing import Any

from grader.assignment.check_api.task import Task


def arity(task: Task) -> int | None:
    """How many arguments the task's function gets, if its model tells."""
    if not inspect.isfunction(task.model):
        return None
    found = [p for p in inspect.signature(task.model).parameters.values() if p.name != "rules"]
    fixed = all(p.default is p.empty and p.kind is p.POSITIONAL_OR_KEYWORD for p in found)
    return len(found) if fixed else None


def spelt_out(task: Task) -> set[str]:
    """The names that its script may call: the words in it, and in the scripts that it uses."""
    scripts: list[Any] = [task.script] if inspect.isfunction(task.script) else []
    words: set[object] = set()
    for script in scripts:
        codes = list(_codes(script.__code__))
        names = {name for code in codes for name in code.co_names}
        outer = inspect.getclosurevars(script).nonlocals.values()
        near = [*outer, *(script.__globals__.get(name) for name in names)]
        near += [vars(m).get(name) for m in near if isinstance(m, ModuleType) for name in names]
        for thing in near:
            if inspect.isfunction(thing) and inspect.isgeneratorfunction(thing):
                scripts += [thing] * (thing not in scripts)
        for constant in (*near, *(constant for code in codes for constant in code.co_consts)):
            parts = constant if isinstance(constant, tuple) else [constant]
            words.update(part for part in parts if isinstance(part, str))
    return {word for word in words if isinstance(word, str) and word.isidentifier()}


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)
