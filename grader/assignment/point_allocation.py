"""Decide which checks count and what each is worth, from the `tasks` and [points] settings."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from fnmatch import fnmatchcase

from grader.assignment.check_api.points import as_points, split_points
from grader.assignment.check_api.task import Check, Task
from grader.assignment.discovery import Definitions, find_called_names, locate_check
from grader.assignment.layers import Layer
from grader.core.errors import AssignmentError, did_you_mean


def allocate_points(
    definitions: Definitions,
    applicable: Sequence[Check],
    layers: Sequence[Layer],
    supplied: Collection[str],
) -> list[Check]:
    """Return the checks that count, grouped by task, each with its final points.

    `applicable` holds the checks that apply under the rules. `supplied` names the functions that a
    course's adapter provides.
    """
    own_layer = layers[-1]
    settings = _PointSettings(definitions, layers)
    checks: list[Check] = []
    for name in settings.all_tasks:
        if name in settings.selected_tasks:
            checks += settings.allocate_task(name, [c for c in applicable if c.task.name == name])
    counted_ids = {check.id for check in checks}
    _reject_unused_points(counted_ids, settings, own_layer)
    for check in applicable:
        if definitions.checks[check] is own_layer and check.id not in counted_ids:
            _reject_unused_check(check, settings, own_layer)
    if not checks:
        raise own_layer.make_error("tasks", "these settings leave no check that is worth points.")
    for task in definitions.tasks.values():
        if any(check.task is task for check in checks):
            _reject_calls_to_dropped_tasks(task, settings, supplied)
    return checks


def match_checks(pattern: str, checks: Iterable[Check], layer: Layer, key: str) -> set[str]:
    """Return the ids of the checks that match a task's name, an id or a pattern like `*.empty`.

    If no check matches, raise AssignmentError about this key of this layer.
    """
    task_by_id = {check.id: check.task.name for check in checks}
    ids = {id for id, task in task_by_id.items() if pattern == task or fnmatchcase(id, pattern)}
    if not ids:
        hint = _suggest_name(pattern, [*task_by_id.values(), *task_by_id], layer)
        raise layer.make_error(key, f"there is no task or check {pattern!r}.{hint}")
    return ids


class _PointSettings:
    """The merged `tasks` and [points] settings of all the layers."""

    def __init__(self, definitions: Definitions, layers: Sequence[Layer]) -> None:
        self.all_checks = list(definitions.checks)
        self.all_tasks = list(dict.fromkeys(check.task.name for check in self.all_checks))
        self.selected_tasks = set(self.all_tasks)
        self.selecting_layer = layers[-1]
        """The last layer that sets `tasks`. Errors about the selection name its file."""
        self.task_points: dict[str, tuple[Decimal, Layer]] = {}
        """The totals that [points] gives to whole tasks, each with the layer that sets it."""
        self.check_points: dict[str, Decimal] = {}
        """The points that [points] gives to single checks, by id."""
        known_tasks: set[str] = set()
        for layer in layers:
            known_tasks |= {c.task.name for c, home in definitions.checks.items() if home is layer}
            if layer.config.tasks is not None:
                self._select_tasks(layer.config.tasks, layer)
                # A layer cannot leave out a task that only a later layer defines.
                self.selected_tasks |= set(self.all_tasks) - known_tasks
            for key, number in layer.config.points.items():
                self._set_points(key, number, layer)

    def _select_tasks(self, names: list[str], layer: Layer) -> None:
        for name in names:
            if name not in self.all_tasks:
                hint = _suggest_name(name, self.all_tasks, layer)
                raise layer.make_error("tasks", f"there is no task {name!r}.{hint}")
        self.selected_tasks = set(names)
        self.selecting_layer = layer

    def _set_points(self, key: str, number: float, layer: Layer) -> None:
        ids = match_checks(key, self.all_checks, layer, "points")
        try:
            points = as_points(number)
        except AssignmentError as error:
            raise layer.make_error(f"points.{key}", str(error)) from None
        if key in self.all_tasks:
            self.task_points[key] = points, layer
        else:
            self.check_points |= dict.fromkeys(ids, points)

    def is_set_to_zero(self, task: str) -> bool:
        """Return whether [points] gives 0 to the task or to all of its checks."""
        if task in self.task_points and self.task_points[task][0] == 0:
            return True
        return all(self.check_points.get(c.id) == 0 for c in self.all_checks if c.task.name == task)

    def allocate_task(self, task: str, checks: list[Check]) -> list[Check]:
        """Give a task's applicable checks their final points, and drop the checks that get 0.

        A check that [points] names gets those points. The other checks share the rest of the
        task's total, in proportion to the points in their source.
        """
        total, layer = self.task_points.get(task, (None, self.selecting_layer))
        if total == 0:
            return []
        sharing = [c for c in checks if c.id not in self.check_points and c.points]
        if total is None:
            remainder = self._sum_default_points(task, checks)
        else:
            fixed = sum(self.check_points.get(check.id, 0) for check in checks)
            remainder = total - fixed
            adds_up = remainder > 0 if sharing else remainder == 0
            if not adds_up:
                effect = "leaves nothing for its other checks" if sharing else "is not the total"
                raise layer.make_error(
                    f"points.{task}",
                    f"the task's total is {total:g}. The points that are set for its checks add "
                    f"up to {fixed:g}, which {effect}. Change the total or those points.",
                )
        try:
            shares = split_points(remainder, [check.points for check in sharing]) if sharing else []
        except AssignmentError as error:
            raise layer.make_error(f"points.{task}", str(error)) from None
        points = self.check_points | {c.id: part for c, part in zip(sharing, shares, strict=True)}
        return [replace(check, points=points[check.id]) for check in checks if points.get(check.id)]

    def _sum_default_points(self, task: str, applicable: list[Check]) -> Decimal:
        """Add up the points in the source of the task's checks that [points] does not name.

        Checks that a rule drops are included, so that the task keeps its total.
        """
        by_id = {c.id: c.points for c in (*self.all_checks, *applicable) if c.task.name == task}
        defaults = [points for id, points in by_id.items() if id not in self.check_points]
        return sum(defaults, Decimal(0))


def _reject_unused_points(counted_ids: set[str], settings: _PointSettings, layer: Layer) -> None:
    for key, number in layer.config.points.items():
        if number and counted_ids.isdisjoint(
            match_checks(key, settings.all_checks, layer, "points")
        ):
            raise layer.make_error(
                f"points.{key}",
                f"these points can never be earned, because {key} is left out by `tasks`, by a "
                "rule or by a 0 under [points]. Remove the points, or change that setting.",
            )


def _reject_unused_check(check: Check, settings: _PointSettings, layer: Layer) -> None:
    """Raise AssignmentError unless the check is in a built-in or was given 0 points on purpose."""
    task = check.task.name
    if layer.package or settings.check_points.get(check.id) == 0 or settings.is_set_to_zero(task):
        return
    hint = f"Add {task} to `tasks`." if check.points else "Give it more than 0 points."
    raise AssignmentError(f"{locate_check(check, layer)}: {check.id} would never run. {hint}")


def _reject_calls_to_dropped_tasks(
    task: Task, settings: _PointSettings, supplied: Collection[str]
) -> None:
    dropped = set(settings.all_tasks) - settings.selected_tasks - set(supplied)
    for name in sorted(find_called_names(task) & dropped):
        if not settings.is_set_to_zero(name):
            raise settings.selecting_layer.make_error(
                "tasks",
                f"{task.name} calls {name}, which is left out, so students would lose points for "
                f"a function that they were not asked to write. Leave out {task.name} too, or "
                f"provide {name} in adapter.py. If students must still write {name}, add "
                f"{name} = 0 under [points].",
            )


def _suggest_name(name: str, known: list[str], layer: Layer) -> str:
    """Return a hint for an unknown task or check."""
    originals = {new: old for old, new in layer.config.functions.items() if new != old}
    task, dot, check = name.partition(".")
    if task in originals:
        original = f"{originals[task]}{dot}{check}"
        return f" A task keeps its name when its function is renamed, so write {original!r}."
    return did_you_mean(name, known) or f" The valid names are: {', '.join(dict.fromkeys(known))}."
