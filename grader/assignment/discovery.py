"""Gathers what the layers' Python defines: checks, pytest tests, mistakes and the rules' model."""

import inspect
from dataclasses import dataclass, field
from types import ModuleType

from pydantic import BaseModel

from grader.assignment.check_api.task import Check, Mistake, Task
from grader.assignment.importer import describe_error
from grader.assignment.introspection import arity
from grader.assignment.layers import HIDDEN_MODULE, Layer
from grader.assignment.lint import inspect_folder
from grader.assignment.pytest_checks.model import TEST_FILES, PytestCheck
from grader.core.errors import AssignmentError


class NoRules(BaseModel):
    """For an assignment whose checks define no `Rules`."""


@dataclass
class Definitions:
    checks: dict[Check, Layer] = field(default_factory=dict)
    """In order, each with the layer that it first appears in."""
    hidden: set[str] = field(default_factory=set)
    """The ids of those in hidden files."""
    mistakes: dict[Mistake, Layer] = field(default_factory=dict)
    rules: type[BaseModel] = NoRules
    tasks: dict[str, Task] = field(default_factory=dict)
    """Those of the check API."""

    def applying(self, rules: BaseModel) -> list[Check]:
        """A later layer's check with the same id replaces an earlier one, and takes its place."""
        found: dict[str, Check] = {}
        for check, layer in self.checks.items():
            try:
                if check.when and not check.when(rules):
                    continue
            except Exception as error:
                raise AssignmentError(describe_error(error, layer.folder)) from error
            if check.id in found and self.checks[found[check.id]] is layer:
                problem = f"two checks are named {check.id}. Rename one of them."
                raise AssignmentError(f"{locate_check(check, layer)}: {problem}")
            found[check.id] = check
        return list(found.values())

    def unrelated(self, checks: list[Check], layers: list[Layer]) -> frozenset[tuple[str, str]]:
        """Pairs of a check's id and the name of a mistake that only earlier layers describe."""
        pairs = set()
        for check in checks:
            since = layers[layers.index(self.checks[check]) :]
            found = [(m.name, home) for m, home in self.mistakes.items() if m.task is check.task]
            recent = {name for name, home in found if home in since}
            pairs |= {(check.id, name) for name, _ in found if name not in recent}
        return frozenset(pairs)


def discover_checks(layers: list[Layer]) -> Definitions:
    contents = Definitions()
    for layer in layers:
        if not layer.package:
            inspect_folder(layer.folder)
        for name, module in layer.modules().items():
            _add_module(contents, module, layer, hidden=name == HIDDEN_MODULE)
        if any(layer.folder.glob(TEST_FILES)):
            from grader.assignment.pytest_checks.collect import (
                collect_tests,  # pytest is slow to import
            )

            for test in collect_tests(layer):
                contents.checks[test] = layer
                contents.hidden |= {test.id} if test.is_hidden else set()
    # A task's own checks come first: the corpus takes its cases from the first of them.
    tasks = list(dict.fromkeys(check.task.name for check in contents.checks))
    order = sorted(
        contents.checks, key=lambda c: (tasks.index(c.task.name), isinstance(c, PytestCheck))
    )
    contents.checks = {check: contents.checks[check] for check in order}
    return contents


def locate_check(check: Check, layer: Layer) -> str:
    """Where a check is written, as nearly as can be told."""
    if isinstance(check, PytestCheck):
        return str(check.file)
    code = getattr(check.function, "__code__", None)
    return f"{code.co_filename}, line {code.co_firstlineno}" if code else str(layer.folder)


def _add_module(contents: Definitions, module: ModuleType, layer: Layer, hidden: bool) -> None:
    """Checks and mistakes are found among the module's globals, and in lists and tuples there."""
    for value in vars(module).values():
        for thing in value if type(value) in (list, tuple) else [value]:
            if isinstance(thing, Mistake):
                contents.mistakes.setdefault(thing, layer)
            elif isinstance(thing, Check) and thing not in contents.checks:
                _verify(thing, contents.tasks.setdefault(thing.task.name, thing.task), layer)
                contents.checks[thing] = layer
                contents.hidden |= {thing.id} if hidden else set()
    contents.rules = getattr(module, "Rules", contents.rules)
    if not (isinstance(contents.rules, type) and issubclass(contents.rules, BaseModel)):
        raise AssignmentError(f"{module.__file__}: Rules must be a pydantic.BaseModel.")


def _verify(check: Check, task: Task, layer: Layer) -> None:
    if check.task is not task:
        problem = f"two tasks are named {task.name}. Import the first to add checks to it."
        raise AssignmentError(f"{locate_check(check, layer)}: {problem}")
    if check.function and (count := arity(task)) is not None:
        signature = inspect.signature(check.function)
        extras = dict.fromkeys(signature.parameters.keys() & {"expected", "rules"})
        try:
            signature.bind(*range(count + 1), **extras)
        except TypeError:
            raise AssignmentError(
                f"{locate_check(check, layer)}: a check of {task.name} takes its {count} "
                f"argument{'s' * (count != 1)}, then the student's answer, then `expected` or "
                "`rules` if it needs them."
            ) from None
