"""Decides which known answers of an extended assignment still say something about this one."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from grader.assignment.load import merge_layers
from grader.assignment.model import Assignment
from grader.engine.validation.known_answers import KnownAnswer, read_known_answers


@dataclass
class Bank:
    answers: list[KnownAnswer]
    shared: dict[int, frozenset[str]] = field(default_factory=dict)
    """By an answer's depth, the checks that are as they were when it was written."""
    untested: list[str] = field(default_factory=list)

    def has(self, kind: str) -> bool:
        return any(answer.kind == kind for answer in self.answers)


def gather(assignment: Assignment) -> Bank:
    """The assignment's own answers, then those that it can inherit."""
    bank = Bank(read_known_answers(assignment))
    bank.shared[len(assignment.layers)] = frozenset(check.id for check in assignment.checks)
    for parent in _parents(assignment):
        if obstacle := _obstacle(assignment, parent):
            bank.untested.append(f"The answers of {parent.name} do not apply: {obstacle}.")
            break
        _inherit(bank, assignment, parent)
    return bank


def as_written_for(assignment: Assignment, depth: int) -> Assignment:
    """The assignment's checks and limits, under the names and import rules of an earlier layer."""
    if depth == len(assignment.layers):
        return assignment
    parent = merge_layers(assignment.layers[:depth])
    return replace(assignment, files=parent.files, functions=parent.functions, banned=parent.banned)


def _parents(assignment: Assignment) -> Iterator[Assignment]:
    for depth in range(len(assignment.layers) - 1, 0, -1):
        if any((assignment.layers[depth - 1].folder / n).exists() for n in ("answers", "starter")):
            yield merge_layers(assignment.layers[:depth])


def _obstacle(assignment: Assignment, parent: Assignment) -> str | None:
    if assignment.adapters != parent.adapters:
        return "adapter.py gives the functions another shape"
    if dict(assignment.rules) != dict(parent.rules):
        return "the rules differ"
    if assignment.files.keys() != parent.files.keys():
        return "other files are handed in"
    return None


def _inherit(bank: Bank, assignment: Assignment, parent: Assignment) -> None:
    now = {check.id: check for check in assignment.checks}
    shared = frozenset(
        check.id
        for check in parent.checks
        if check.id in now and now[check.id].function is check.function
    )
    whole = {task for task, checks in parent.tasks.items() if all(c.id in shared for c in checks)}
    bank.shared[len(parent.layers)] = shared
    left_out = 0
    for answer in read_known_answers(parent):
        answer = replace(answer, label=f"{parent.name}: {answer.label}")
        if not (shared | whole).issuperset(answer.fails):
            left_out += 1
        elif answer.kind == "model" and bank.has("model"):
            bank.answers.append(replace(answer, kind="right"))
        elif answer.kind != "starter" or not bank.has("starter"):
            bank.answers.append(answer)
    if left_out:
        bank.untested.append(
            f"{left_out} wrong answers of {parent.name}: they name checks that were dropped or "
            "replaced."
        )
    names = [(a.files, a.functions, a.banned) for a in (assignment, parent)]
    if names[0] != names[1]:
        bank.untested.append(
            f"Your own names and banned imports, on the answers of {parent.name}: those were "
            "graded under its names and import rules."
        )
