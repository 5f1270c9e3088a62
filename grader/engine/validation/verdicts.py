"""Compares the report on a known answer with what that answer should get."""

import re
from collections.abc import Collection, Iterator, Mapping

from grader.assignment.model import Assignment
from grader.core.report import CheckResult, Report
from grader.engine.validation.known_answers import KnownAnswer

_CHAIN = "pipeline"


def surprises(
    answer: KnownAnswer, report: Report, shared: Collection[str], renames: Mapping[str, str]
) -> list[str]:
    """A sentence for each way in which the report is not as it should be.

    An inherited answer, unless it serves as the model or the starter, is held only to the `shared`
    checks: those that it was written for.
    """
    if report.status != "graded":
        return [f"has the status {report.status}. {' '.join(report.notes)}"]
    if answer.kind == "starter":
        return [f"earns points for {c.id}." for c in report.checks if c.status == "passed"]
    checks = [c for c in report.checks if c.id in shared or answer.kind == "model"]
    lost = [check for check in checks if check.status != "passed"]
    if answer.kind == "wrong":
        return [*_losses(answer, lost, renames), *_diagnoses(answer, lost)]
    return [f"loses {_describe(check)}" for check in lost]


def outdated_starter(assignment: Assignment, answers: list[KnownAnswer]) -> Iterator[str]:
    """A starter scores nothing under any names, so grading it cannot show that they are wrong."""
    for answer in answers:
        if answer.kind == "starter" and answer.depth == len(assignment.layers):
            source = b"\n".join(answer.files.values()).decode(errors="replace")
            defined = set(re.findall(r"^(?:def|class) (\w+)", source, re.MULTILINE))
            for old, new in assignment.functions.items():
                if old in defined and new.partition(".")[0] not in defined:
                    yield f"starter defines {old}, but students must now write {new}."


def _losses(
    answer: KnownAnswer, lost: list[CheckResult], renames: Mapping[str, str]
) -> Iterator[str]:
    for name in answer.fails:
        if not any(name in (check.id, check.task) for check in lost):
            yield f"passes {name}, which it should fail."
    tasks = {name.partition(".")[0] for name in answer.fails}
    culprits = {renames.get(task, task) for task in tasks}
    knocked_on = {check.task for check in lost if culprits.intersection(check.mend_first)}
    for check in lost:
        # A skipped check was never run, so only its neighbours can say what to mend.
        explained = check.task in knocked_on and (check.status == "skipped" or check.mend_first)
        if check.task not in {*tasks, _CHAIN} and not explained:
            yield f"also loses {_describe(check)}"


def _diagnoses(answer: KnownAnswer, lost: list[CheckResult]) -> Iterator[str]:
    given = {check.mistake: check.id for check in lost if check.mistake}
    for name in sorted(answer.mistakes - given.keys()):
        yield f"is not diagnosed as {name}."
    for name in sorted(given.keys() - answer.mistakes):
        yield f"is diagnosed as {name} on {given[name]}, which its header does not name."


def _describe(check: CheckResult) -> str:
    call = f"\n{check.counterexample.call:.300}" if check.counterexample else ""
    return f"{check.id}. {check.message}{call}"
