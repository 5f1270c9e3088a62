"""The one result of grading one submission. Every output format is made from it.

Everything outside `run` is the same on every run. Fields may be added; none may change meaning
without a new `schema_version` and a migration, because users store these as JSON.
"""

import json
import re
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainSerializer

SCHEMA_VERSION = 1

# Lone surrogates cannot be encoded. Control characters and direction marks can steer a terminal,
# and XML forbids most of them.
_UNPRINTABLE = re.compile(
    r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def escape_unprintable(text: str) -> str:
    """The text, with Python's escapes for whatever could break a file or steer a terminal."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def as_number(points: Decimal) -> int | float:
    """Points as people write them: 5 and 2.5, never 5.00."""
    return int(points) if points == int(points) else float(points)


Text = Annotated[str, BeforeValidator(lambda v: escape_unprintable(v) if isinstance(v, str) else v)]
Points = Annotated[Decimal, PlainSerializer(as_number, when_used="json")]


class _Record(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class Frame(_Record):
    """A line of the student's own code."""

    file: Text
    """The path in what was handed in."""
    line: int
    function: Text = ""
    source: Text = ""


class Node(_Record):
    """A tree to draw. The edge to a child is labelled with the child's index."""

    label: Text
    children: tuple["Node", ...] = ()


class Drawing(_Record):
    """A captioned tree. Those of one counterexample stand side by side."""

    caption: Text
    root: Node


class Counterexample(_Record):
    """The smallest input found on which a check fails."""

    call: Text
    """Python to paste. It has several lines when earlier calls are needed."""
    expected: Text
    actual: Text
    differs_at: int | None = None
    """The first index at which `expected` and `actual` differ, where comparing them helps."""
    label: Text = ""
    """What is special about the input, if it is a named edge."""
    traceback: tuple[Frame, ...] = ()
    printed: Text = ""
    drawings: tuple[Drawing, ...] = ()


class CheckResult(_Record):
    """The verdict on one property. A check earns all of its points or none."""

    id: Text
    task: Text
    title: Text = ""
    """The property, as a plain sentence."""
    status: Literal["passed", "failed", "skipped"]
    score: Points
    max_score: Points
    message: Text = ""
    """What went wrong, or why the check was skipped."""
    counterexample: Counterexample | None = None
    diagnosis: Text | None = None
    """The likely misconception, as a hint."""
    mistake: Text | None = None
    """A short stable name for that misconception, to group a class by."""
    location: Frame | None = None
    """The line to look at: where the error arose, or else where the function begins."""
    mend_first: tuple[Text, ...] = ()
    """Failing functions that this one relies on."""
    hidden: bool = False


class Run(_Record):
    """The circumstances, which may differ between runs."""

    sandbox: Text = ""
    seed: int | None = None
    """None in a student's copy of a run whose seed is private."""
    private_seed: bool = False
    versions: dict[str, str] = {}
    seconds: float = 0
    inputs: str = ""
    """In a batch: a hash of the submission, assignment, seed and grader that made this report."""
    limits_reached: dict[str, Text] = {}
    """By check id, a sentence on which limit ended the call. A runaway loop can reach either the
    time or the memory limit first, so the check's own message names both."""


class Report(_Record):
    """Only a `graded` report has a score. Otherwise the notes say why there is none."""

    schema_version: Literal[1] = 1
    assignment: Text
    submission: Text
    status: Literal["graded", "rejected", "error"]
    score: Points | None
    max_score: Points
    notes: tuple[Text, ...] = ()
    checks: tuple[CheckResult, ...] = ()
    run: Run = Run()

    @property
    def passed(self) -> bool:
        """Whether it was graded and every check passed."""
        return self.status == "graded" and all(c.status == "passed" for c in self.checks)

    @property
    def tasks(self) -> dict[str, tuple[CheckResult, ...]]:
        """The checks by task, in order."""
        names = dict.fromkeys(check.task for check in self.checks)
        return {name: tuple(c for c in self.checks if c.task == name) for name in names}

    def for_student(self) -> Self:
        """A copy without a private seed, and without anything that hidden checks saw."""
        hidden = {check.id for check in self.checks if check.hidden}
        reached = {id: text for id, text in self.run.limits_reached.items() if id not in hidden}
        seed = None if self.run.private_seed else self.run.seed
        run = self.run.model_copy(update={"limits_reached": reached, "seed": seed, "inputs": ""})
        checks = tuple(_veiled(check) if check.hidden else check for check in self.checks)
        return self.model_copy(update={"checks": checks, "run": run})


def read_report(stored: str | bytes) -> Report:
    """From JSON. pydantic writes deeper drawings than its own parser will read."""
    return Report.model_validate(json.loads(stored))


def make_error_report(assignment: str, submission: str, max_score: Decimal, note: str) -> Report:
    """For a submission that a fault of ours left without a score."""
    return Report(
        assignment=assignment,
        submission=submission,
        status="error",
        score=None,
        max_score=max_score,
        notes=(note,),
    )


def _veiled(check: CheckResult) -> CheckResult:
    # The location goes too: code can choose the line on which it raises, and so spell out an input.
    message = "" if check.status == "passed" else "This check is hidden, so its input is not shown."
    return check.model_copy(update={"message": message, "counterexample": None, "location": None})
