"""Decides whether observations satisfy a check. Scores depend on this module alone."""

from collections.abc import Sequence
from typing import NamedTuple

from grader.assignment.check_api.failure import Failure
from grader.assignment.check_api.script import Answers, Unanswered, calls_behind
from grader.assignment.check_api.task import Check, call_check
from grader.assignment.check_api.values import to_literal
from grader.engine.task_checks.observe import Observation, Step


class Miss(NamedTuple):
    """A case on which a check fails."""

    seen: Observation
    cause: Step | Failure
    """A call that gave no usable answer, or what is wrong with the answer."""
    steps: list[Step]
    """The calls that led to it."""


def first_miss(check: Check, observations: Sequence[Observation], rules: object) -> Miss | None:
    """The earliest case, and so the smallest, on which the check fails."""
    for seen in observations:
        if not seen.is_models and (miss := find_miss(check, seen, rules)):
            return miss
    return None


def find_miss(check: Check, seen: Observation, rules: object) -> Miss | None:
    if seen.is_models:
        return None
    if check.function and isinstance(seen.answer, Answers):
        return _judge_script(check, seen, rules)
    if seen.cut_short_by or seen.stop:
        return _problem(seen)
    if check.kind == "raises":
        return _judge_raising(seen)
    if check.kind == "arguments":
        return _judge_arguments(seen)
    if seen.problem:
        return _problem(seen)
    miss = _run(check, seen, seen.answer, rules)
    if not miss and seen.steps[-1].reply.overwrote:  # right now, but the last answer no longer is
        return Miss(seen, seen.steps[-1], seen.steps)
    return miss


def answers_one_rightly(
    checks: Sequence[Check], observations: Sequence[Observation], rules: object
) -> bool:
    """Whether some ordinary case passes all these checks. A stub raises and changes nothing too."""
    return any(
        not (seen.problem or seen.cut_short_by or any(find_miss(c, seen, rules) for c in checks))
        for seen in observations
    )


def _problem(seen: Observation) -> Miss:
    seen = seen.cut_short_by or seen
    assert seen.problem
    return Miss(seen, seen.problem, seen.steps)


def _run(check: Check, seen: Observation, answer: object, rules: object) -> Miss | None:
    assert check.function
    try:
        verdict = call_check(check.function, seen.args, answer, rules, lambda: seen.case.expected)
    except AssertionError as error:
        return Miss(seen, Failure.of(error), seen.steps)
    if verdict is not None:
        raise TypeError(f"{check.id} returned a value, which fails nobody: use expect or assert")
    return None


def _judge_script(check: Check, seen: Observation, rules: object) -> Miss | None:
    try:
        miss = _run(check, seen, seen.answer, rules)
    except Unanswered as error:
        if seen.problem or seen.cut_short_by:
            return _problem(seen)
        raise AttributeError(f"the script never sets answers.{error}") from error
    if miss is None:
        return None
    needed = calls_behind(seen.answer, lambda answers: _run(check, seen, answers, rules))
    return miss._replace(steps=seen.steps[: needed or None])


def _judge_raising(seen: Observation) -> Miss | None:
    reply = seen.steps[-1].reply
    if reply.raised and "Exception" in reply.raised.kinds:
        return None
    if reply.raised:
        message = (
            f"{reply.raised.kinds[0]} ends the program. Raise an error that a caller can catch."
        )
        return Miss(seen, Failure(message, actual=f"raised {reply.raised}"), seen.steps)
    if isinstance(seen.problem, Step):
        return _problem(seen)
    return Miss(seen, Failure("It returned an answer, and should have raised."), seen.steps)


def _judge_arguments(seen: Observation) -> Miss | None:
    for index, step in enumerate(seen.steps):
        if step.reply.changed is None:
            continue
        pairs = [
            (to_literal(a), to_literal(b))
            for a, b in zip(step.call.args, step.reply.changed, strict=False)
        ]
        before, after = next(((a, b) for a, b in pairs if a != b), ("", ""))
        message = "It changed its argument, which belongs to the caller. Work on a copy."
        return Miss(seen, Failure(message, before, after, comparable=True), seen.steps[: index + 1])
    return None
