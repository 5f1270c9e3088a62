"""Applies the `tasks`, `points` and `hidden` settings to the checks that the modules define."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from fnmatch import fnmatchcase

from grader.assignment.layers import Layer
from grader.errors import AssignmentError, did_you_mean
from grader.suite.points import as_points, share
from grader.suite.task import Check


def select(pattern: str, checks: Iterable[Check], layer: Layer, key: str) -> set[str]:
    """The ids that a task's name, a check's id or a pattern such as `*.empty` stands for."""
    names = {check.id: check.task.name for check in checks}
    ids = {id for id, task in names.items() if pattern == task or fnmatchcase(id, pattern)}
    if not ids:
        raise _unknown(pattern, "task or check", [*names.values(), *names], layer, key)
    return ids


def score(defined: Sequence[Check], applying: Sequence[Check], layers: list[Layer]) -> list[Check]:
    """The checks that count, grouped by task, each with its final points.

    A task keeps its worth when a rule drops one of its checks: the others share the points.
    """
    tasks = list(dict.fromkeys(check.task.name for check in defined))
    picked = set(tasks)
    totals: dict[str, tuple[Decimal, Layer]] = {}
    fixed: dict[str, Decimal] = {}
    for layer in layers:
        for name in layer.config.tasks or ():
            if name not in tasks:
                raise _unknown(name, "task", tasks, layer, "tasks")
        if layer.config.tasks is not None:
            picked = set(layer.config.tasks)
        for key, number in layer.config.points.items():
            ids = select(key, defined, layer, "points")
            try:
                points = as_points(number)
            except AssignmentError as error:
                raise AssignmentError(f"{layer.config_path}: points.{key}: {error}") from None
            if key in tasks:
                totals[key] = points, layer
            else:
                fixed |= dict.fromkeys(ids, points)

    scored = []
    for task in (task for task in tasks if task in picked):
        checks = [c for c in applying if c.task.name == task]
        dropped = {c.id: c.points for c in defined if c.task.name == task and c.id not in fixed}
        free = [c for c in checks if c.id not in fixed and c.points]
        total, layer = totals.get(task, (None, layers[-1]))
        if total == 0:
            continue
        taken = sum(fixed.get(c.id, 0) for c in checks)
        rest = sum(dropped.values(), Decimal(0)) if total is None else total - taken
        try:
            if total is not None and (rest <= 0 if free else rest != 0):
                raise AssignmentError(f"its checks' own points come to {taken}, of {total}.")
            shares = share(rest, [c.points for c in free]) if free else []
        except AssignmentError as error:
            raise AssignmentError(f"{layer.config_path}: points.{task}: {error}") from None
        worth = fixed | {c.id: points for c, points in zip(free, shares, strict=True)}
        scored += [replace(c, points=worth[c.id]) for c in checks if worth.get(c.id)]
    return scored


def _unknown(name: str, what: str, known: list[str], layer: Layer, key: str) -> AssignmentError:
    renamed = {new: old for old, new in layer.config.functions.items()}
    task, dot, rest = name.partition(".")
    hint = did_you_mean(name, known) or f" There are: {', '.join(dict.fromkeys(known))}."
    if task in renamed:
        hint = f" Tasks keep their names when functions are renamed: {renamed[task]}{dot}{rest}."
    return AssignmentError(f"{layer.config_path}: {key}: there is no {what} {name!r}.{hint}")
