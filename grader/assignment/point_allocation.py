"""Applies the `tasks`, `points` and `hidden` settings to the checks that the modules define."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from fnmatch import fnmatchcase

from grader.assignment.check_api.points import as_points, split_points
from grader.assignment.check_api.task import Check
from grader.assignment.discovery import Definitions, locate_check
from grader.assignment.introspection import spelt_out
from grader.assignment.layers import Layer
from grader.core.errors import AssignmentError, did_you_mean


def select(pattern: str, checks: Iterable[Check], layer: Layer, key: str) -> set[str]:
    """The ids that a task's name, a check's id or a pattern such as `*.empty` stands for."""
    names = {check.id: check.task.name for check in checks}
    ids = {id for id, task in names.items() if pattern == task or fnmatchcase(id, pattern)}
    if not ids:
        raise _unknown(pattern, "task or check", [*names.values(), *names], layer, key)
    return ids


def score(
    contents: Definitions, applying: Sequence[Check], layers: list[Layer], supplied: Collection[str]
) -> list[Check]:
    """The checks that count, grouped by task, each with its final points.

    `supplied` names the functions that a course's adapter provides.
    """
    settings = _Settings(contents, layers)
    scored = [
        check
        for task in settings.tasks
        if task in settings.picked
        for check in settings.share_out(task, [c for c in applying if c.task.name == task])
    ]
    counted = {check.id for check in scored}
    _refuse_idle_points(counted, settings, layers[-1])
    for check in applying:
        if contents.checks[check] is layers[-1] and check.id not in counted:
            _refuse_idle_check(check, settings, layers[-1])
    if not scored:
        raise layers[-1].error("tasks", "no check is left that is worth any points.")
    for task in contents.tasks.values():
        if any(check.task is task for check in scored):
            dropped = spelt_out(task) & set(settings.tasks) - settings.picked - set(supplied)
            for name in sorted(name for name in dropped if not settings.is_zeroed(name)):
                raise settings.picker.error(
                    "tasks",
                    f"{task.name} calls {name}, which is left out, so students would lose points "
                    f"over a function that they were not asked for. Leave {task.name} out too, or "
                    f"supply {name} in adapter.py. If they must hand it in all the same, write "
                    f"{name} = 0 under [points].",
                )
    return scored


class _Settings:
    """The layers' `tasks` and `points`, merged."""

    def __init__(self, contents: Definitions, layers: list[Layer]) -> None:
        self.defined = list(contents.checks)
        self.tasks = list(dict.fromkeys(check.task.name for check in self.defined))
        self.picked, self.picker = set(self.tasks), layers[-1]
        self.totals: dict[str, tuple[Decimal, Layer]] = {}
        self.fixed: dict[str, Decimal] = {}
        for layer in layers:
            if layer.config.tasks is not None:
                self._pick(layer.config.tasks, layer)
                # A list cannot have meant to leave out a task that a later layer invents.
                known = layers[: layers.index(layer) + 1]
                seen = {c.task.name for c, home in contents.checks.items() if home in known}
                self.picked |= set(self.tasks) - seen
            for key, number in layer.config.points.items():
                self._set_points(key, number, layer)

    def _pick(self, names: list[str], layer: Layer) -> None:
        for name in names:
            if name not in self.tasks:
                raise _unknown(name, "task", self.tasks, layer, "tasks")
        self.picked, self.picker = set(names), layer

    def _set_points(self, key: str, number: float, layer: Layer) -> None:
        ids = select(key, self.defined, layer, "points")
        try:
            points = as_points(number)
        except AssignmentError as error:
            raise layer.error(f"points.{key}", str(error)) from None
        if key in self.tasks:
            self.totals[key] = points, layer
        else:
            self.fixed |= dict.fromkeys(ids, points)

    def is_zeroed(self, task: str) -> bool:
        """Whether [points] says in so many words that it counts for nothing."""
        if task in self.totals and self.totals[task][0] == 0:
            return True
        return all(self.fixed.get(c.id) == 0 for c in self.defined if c.task.name == task)

    def share_out(self, task: str, checks: list[Check]) -> list[Check]:
        """A task keeps its worth when a rule drops one of its checks: the others share it."""
        total, layer = self.totals.get(task, (None, self.picker))
        if total == 0:
            return []
        written = {c.id: c.points for c in (*self.defined, *checks) if c.task.name == task}
        free = [c for c in checks if c.id not in self.fixed and c.points]
        taken = sum(self.fixed.get(c.id, 0) for c in checks)
        unset = sum((p for id, p in written.items() if id not in self.fixed), Decimal(0))
        rest = unset if total is None else total - taken
        try:
            if total is not None and (rest <= 0 if free else rest != 0):
                raise AssignmentError(f"its checks' own points come to {taken:g}, of {total:g}.")
            shares = split_points(rest, [c.points for c in free]) if free else []
        except AssignmentError as error:
            raise layer.error(f"points.{task}", str(error)) from None
        worth = self.fixed | {c.id: points for c, points in zip(free, shares, strict=True)}
        return [replace(c, points=worth[c.id]) for c in checks if worth.get(c.id)]


def _refuse_idle_points(counted: set[str], settings: _Settings, own: Layer) -> None:
    for key, number in own.config.points.items():
        if number and counted.isdisjoint(select(key, settings.defined, own, "points")):
            problem = "these points could never be earned, as `tasks`, a rule or a 0 leaves it out."
            raise own.error(f"points.{key}", f"{problem} Remove one or the other.")


def _refuse_idle_check(check: Check, settings: _Settings, own: Layer) -> None:
    if own.package or settings.fixed.get(check.id) == 0 or settings.is_zeroed(check.task.name):
        return
    cure = f"Add {check.task.name} to `tasks`." if check.points else "It needs more than 0 points."
    raise AssignmentError(f"{locate_check(check, own)}: {check.id} would never run. {cure}")


def _unknown(name: str, what: str, known: list[str], layer: Layer, key: str) -> AssignmentError:
    renamed = {new: old for old, new in layer.config.functions.items()}
    task, dot, rest = name.partition(".")
    hint = did_you_mean(name, known) or f" There are: {', '.join(dict.fromkeys(known))}."
    if task in renamed:
        hint = f" Tasks keep their names when functions are renamed: {renamed[task]}{dot}{rest}."
    return layer.error(key, f"there is no {what} {name!r}.{hint}")
