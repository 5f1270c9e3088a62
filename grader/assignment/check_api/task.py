"""Tasks, and the checks and mistakes that belong to them.

Decorators return new objects and change nothing, so a course can add a check to a built-in task
without affecting any other assignment. An assignment is the checks that its modules hold.
"""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any, Literal, TypeAlias

from grader.assignment.check_api.points import as_points
from grader.assignment.check_api.return_types import type_matcher
from grader.core.errors import AssignmentError

Function: TypeAlias = Callable[..., Any]


class Case:
    """Arguments for one call. A plain tuple will do for a case with no label that is not large.

    `label` tells the student what is special about it. A `large` case gets five times the CPU time,
    and runs after the others.
    """

    def __init__(self, *args: Any, label: str = "", large: bool = False) -> None:
        self.args, self.label, self.large = args, label, large


Cases: TypeAlias = Iterable[Case | tuple[Any, ...]] | Function


@dataclass(frozen=True, eq=False)
class CaseSource:
    """Where a group of cases comes from."""

    cases: Cases
    strategy: Any = None
    arguments: Function | None = None
    examples: int = 350


@dataclass(frozen=True, eq=False)
class Check:
    """One property of one task, worth all of its points or none."""

    task: "Task"
    name: str
    title: str
    points: Decimal
    kind: Literal["property", "raises", "arguments"] = "property"
    function: Function | None = None
    source: CaseSource | None = None
    """Its own cases, if it does not use the task's."""
    when: Function | None = None

    @property
    def id(self) -> str:
        return f"{self.task.name}.{self.name}"


@dataclass(frozen=True, eq=False)
class Mistake:
    """A misconception, and a way to tell whether an answer agrees with it."""

    task: "Task"
    name: str
    hint: str
    function: Function
    on: str | None


class Task:
    """One of the student's functions, and the cases to call it with.

    `cases` come first, smallest first: tuples of arguments, or a function that gives them.
    `strategy` is a Hypothesis strategy for more, or a function that gives one, which spares
    importing Hypothesis once the cases are stored. `examples` values are drawn from it, and
    `arguments` turns each into a tuple of arguments, or None to drop it; tasks that name the same
    strategy share the draws. `model` gives a right answer, and `returns` is the answer's type.
    A `script` makes several calls for each case; see `call`.

    Any of these functions, and any check, receives the assignment's rules if it has a parameter
    named `rules`.
    """

    def __init__(
        self,
        name: str,
        *,
        cases: Cases = (),
        strategy: Any = None,
        arguments: Function | None = None,
        examples: int = 350,
        model: Function | None = None,
        returns: object = object,
        script: Function | None = None,
    ) -> None:
        if not (isinstance(name, str) and name.isidentifier()):
            raise AssignmentError(f"A task is named for a function, and {name!r} cannot be one.")
        if script and not inspect.isgeneratorfunction(script):
            raise AssignmentError(f"The script of {name} must `yield call(...)`.")
        if script and (model or returns is not object):
            raise AssignmentError(f"{name} has a script, so it takes no `model` or `returns`.")
        type_matcher(returns)
        self.name, self.model, self.returns, self.script = name, model, returns, script
        self.source = CaseSource(_reusable(cases), strategy, arguments, examples)

    def check(
        self,
        *,
        points: float,
        name: str | None = None,
        cases: Cases | None = None,
        strategy: Any = None,
        when: Function | None = None,
    ) -> Callable[[Function], Check]:
        """Make a check of a function whose docstring is the sentence that the student reads.

        It takes a case's arguments, then the student's answer, and `expected` (the model's answer)
        if it has such a parameter. With `cases` or `strategy` it has inputs of its own. `when`
        takes the rules and says whether the check applies.
        """
        own = None if cases is None and strategy is None else CaseSource(_reusable(cases), strategy)

        def decorate(function: Function) -> Check:
            if "expected" in parameter_names(function) and not self.model:
                raise AssignmentError(f"{function.__name__} takes `expected`, but has no model.")
            title, worth = _sentence(function), as_points(points)
            return Check(
                self, name or function.__name__, title, worth, "property", function, own, when
            )

        return decorate

    def raises(
        self, name: str, title: str, *, points: float, cases: Cases, when: Function | None = None
    ) -> Check:
        """A check that each of these cases raises an exception, of any kind."""
        source = CaseSource(_reusable(cases))
        return Check(self, name, title, as_points(points), "raises", None, source, when)

    def leaves_arguments_alone(self, *, points: float) -> Check:
        """A check that no call changes its arguments."""
        title = "The function leaves its arguments as they were."
        return Check(self, "arguments", title, as_points(points), "arguments")

    def mistake(self, name: str, *, on: str | None = None) -> Callable[[Function], Mistake]:
        """Make a diagnosis of a function whose docstring is the hint.

        It takes what a check takes, and says whether the answer is one that this misconception
        would give. With a parameter `error`, it also sees the calls that raised, as text such as
        "KeyError: 'a'". The hint is shown only if it agrees on all of the task's cases, or with
        `on`, on all of that check's.
        """
        return lambda function: Mistake(self, name, _sentence(function), function, on)


@cache
def parameter_names(function: Function) -> frozenset[str]:
    """The names of a function's parameters."""
    try:
        return frozenset(inspect.signature(function).parameters)
    except ValueError:  # some built-in functions do not say
        return frozenset()


def call_with_rules(function: Function, *args: object, rules: object) -> Any:
    """Call one of the assignment's functions, with the rules if it asks for them."""
    return function(*args, rules=rules) if "rules" in parameter_names(function) else function(*args)


def call_check(
    function: Function,
    args: Sequence[object],
    answer: object,
    rules: object,
    expected: Callable[[], object],
    **more: object,
) -> Any:
    """Call a check or a mistake with whichever of the extras it asks for."""
    wanted = parameter_names(function)
    if "rules" in wanted:
        more["rules"] = rules
    if "expected" in wanted:
        more["expected"] = expected()
    return function(*args, answer, **more)


def _reusable(cases: Cases | None) -> Cases:
    return cases if callable(cases) else tuple(cases or ())


def _sentence(function: Function) -> str:
    if not function.__doc__:
        raise AssignmentError(f"{function.__name__} needs a docstring: the student reads it.")
    return " ".join(function.__doc__.split())
