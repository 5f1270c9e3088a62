"""Tells the student's loss from a fault of the test's, and keeps what is needed to show it."""

from dataclasses import dataclass

import pytest

from grader.assignment.check_api.failure import Failure
from grader.assignment.check_api.values import ordered_like, to_literal
from grader.assignment.pytest_checks.compiler import FailedAssert
from grader.engine.pytest_checks.connection import Halted, Line, Record
from grader.engine.pytest_checks.proxy import StudentError

FAILURES = (Exception, Halted, pytest.fail.Exception)
"""Whatever can end a test and be a loss."""


@dataclass(frozen=True)
class Loss:
    cause: Record | Failure
    """A request that got no usable answer, or what is wrong with the answers."""
    records: list[Record]
    histories: list[list[Record]]
    """Guesses at the earlier requests that it needs, if it does not happen on its own."""

    @property
    def size(self) -> int:
        return sum(len(record.request) for record in self.records)


def find_loss(error: BaseException | None, line: Line) -> Loss | None:
    """None if the test passed, or if the error is not the student's."""
    cause: Record | Failure
    if line.fatal or isinstance(error, pytest.xfail.Exception):
        return None
    if line.halt:
        cause = line.halt
    elif isinstance(error, StudentError):
        cause = error.record
    elif isinstance(error, FailedAssert):
        cause = _unmet(error, line.records)
    elif isinstance(error, AssertionError):
        cause = Failure.of(error)
    elif isinstance(error, pytest.fail.Exception):
        cause = _failed(str(error))
    else:
        return None
    recent = [example for example in line.recent if example != line.first]
    everything = [record for example in (line.first, *recent) for record in example]
    histories = [line.first, *recent[-1:], everything] if line.first else []
    return Loss(cause, line.fixtures + line.records, histories)


def _unmet(error: FailedAssert, records: list[Record]) -> Failure:
    message = Failure.of(error).message
    if not error.operands:
        return Failure(message, expected=error.expression)
    left, right = map(to_literal, error.operands)
    answer = to_literal(records[-1].reply.value) if records else None
    if answer not in (left, right):
        return Failure(
            message, expected=f"{error.expression}, but that is {left:.400} == {right:.400}"
        )
    actual, expected = error.operands if answer == left else reversed(error.operands)
    shown = to_literal(ordered_like(actual, expected))
    return Failure(message, to_literal(expected), shown, comparable=True)


def _failed(text: str) -> Failure:
    if not text.startswith("DID NOT RAISE"):
        return Failure.of(AssertionError(text))
    kinds = text.removeprefix("DID NOT RAISE").replace("<class '", "").replace("'>", "").strip()
    return Failure("It returned an answer, and should have raised.", f"raises {kinds}".strip())
