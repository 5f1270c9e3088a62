"""The little of a Report that class outputs need, so that a batch never holds all its Reports."""

import hashlib
import re
from dataclasses import dataclass, fields
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, Self, TypeVar

from grader.core.report import CheckResult, Report

_SYNTAX = re.compile(r"\b(SyntaxError|IndentationError|TabError|syntax error)\b", re.IGNORECASE)
_MAX_TEXT, _MAX_NOTES = 300, 8
_T = TypeVar("_T")


class Check(NamedTuple):
    """What a check is, whoever takes it."""

    id: str
    task: str
    title: str
    hidden: bool


class Mistake(NamedTuple):
    """Something wrong in a submission. Equal keys are the same mistake."""

    key: str
    name: str
    check: str
    explanation: str
    call: str
    size: int
    """The length of the call before it was cut short, or 0 if there is none."""

    @property
    def smallness(self) -> tuple[bool, int, str]:
        """A sort key that puts the smallest input first, and no input last."""
        return not self.size, self.size, self.call


@dataclass(frozen=True, slots=True)
class ReportSummary:
    """Small and picklable. A worker makes it with `ReportSummary.from_report(report)`."""

    submission: str
    status: str
    score: Decimal | None
    notes: tuple[str, ...]
    checks: tuple[Check, ...]
    passed: tuple[bool, ...]
    task_scores: tuple[tuple[str, Decimal], ...]
    mistakes: tuple[Mistake, ...]
    syntax_error: str
    outdated_reason: str = ""
    """Why this is the result of an earlier run, if it is."""

    @classmethod
    def from_report(cls, report: Report) -> Self:
        """Summarise the staff copy of a report."""
        failed = [check for check in report.checks if check.status == "failed"]
        mistakes: dict[str, Mistake] = {}
        for mistake in (_mistake(check) for check in failed if not check.mend_first):
            if mistake.smallness < mistakes.setdefault(mistake.key, mistake).smallness:
                mistakes[mistake.key] = mistake
        said = [*(c.message for c in report.checks if c.status != "passed"), *report.notes]
        tasks = report.tasks.items()
        return _sharing(
            cls,
            report.submission,
            report.status,
            report.score if report.status == "graded" else None,
            tuple(map(_cut, report.notes[:_MAX_NOTES])),
            tuple(Check(c.id, c.task, c.title, c.hidden) for c in report.checks),
            tuple(check.status == "passed" for check in report.checks),
            tuple((task, sum((c.score for c in checks), Decimal(0))) for task, checks in tasks),
            tuple(mistakes.values()),
            "" if report.passed else _cut(next(filter(_SYNTAX.search, said), "")),
        )

    def __reduce__(self) -> tuple[object, ...]:
        """A class has the same checks and few mistakes, so unpickled summaries share them."""
        return _sharing, (type(self), *(getattr(self, field.name) for field in fields(self)))


def _mistake(check: CheckResult) -> Mistake:
    call = check.counterexample.call if check.counterexample else ""
    name = check.mistake or ("syntax-error" if not call and _SYNTAX.search(check.message) else "")
    if name:
        same: tuple[str, ...] = (name,)
    elif call or not check.message or check.hidden:
        same = check.id, call
    else:
        # With no input to blame (a file that does not load), many checks fail for one cause.
        same = "", "", check.message
    return Mistake(
        key=hashlib.sha256(ascii(same).encode()).hexdigest()[:16],
        name=name,
        check=check.id,
        explanation=_cut(check.diagnosis or check.message),
        call=_cut(call),
        size=len(call),
    )


def _cut(text: str) -> str:
    return text if len(text) <= _MAX_TEXT else text[:_MAX_TEXT] + "…"


def _sharing(cls: type[_T], *values: object) -> _T:
    return cls(*map(_shared, values))


@lru_cache(maxsize=4096, typed=True)
def _shared(value: object) -> object:
    """An equal value that is already in memory, if there is one."""
    if isinstance(value, tuple) and value and isinstance(value[0], Mistake):
        return tuple(map(_shared, value))
    return value
