"""Grades one task: observe once, judge every check, then explain the failures."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from grader.assignment.check_api.task import Check
from grader.assignment.corpus.build import CaseMaker, group_by_cases
from grader.assignment.corpus.case import Corpus, StoredCase
from grader.assignment.model import Assignment
from grader.engine import messages
from grader.engine.confirm import Confirmer
from grader.engine.explain import explain
from grader.engine.sources import Sources
from grader.engine.task_checks import diagnose
from grader.engine.task_checks.judge import Miss, answers_one_rightly, first_miss
from grader.engine.task_checks.observe import Observation, Observer
from sandboxes.client import Launcher

_AFTER_A_STOP = "Not run, because the function did not finish on an ordinary input."
_NEVER_RIGHT = "This counts only once the function gives a right answer to an ordinary input."


@dataclass
class Verdict:
    """A check's result, before it is known what to mend first."""

    check: Check
    status: str
    details: dict[str, Any] = field(default_factory=dict)
    """Further fields of its CheckResult."""
    called: frozenset[str] = frozenset()
    """The functions that took part in its failure."""
    limit_reached: str | None = None


@dataclass(frozen=True)
class Context:
    """What all of one submission's tasks share."""

    assignment: Assignment
    corpus: Corpus
    seed: int
    launcher: Launcher
    sources: Sources
    feedback: bool = True
    """Without it, failures are not confirmed, shrunk or explained. The scores are the same."""


def grade_task(checks: Sequence[Check], context: Context) -> list[Verdict]:
    """A verdict for each of one task's checks, in order."""
    run = _TaskRun(checks, context)
    return [run.verdict(check) for check in checks]


class _TaskRun:
    def __init__(self, checks: Sequence[Check], context: Context) -> None:
        self.context, self.rules = context, context.assignment.rules
        self.task = checks[0].task
        self.groups = group_by_cases(checks)
        self.observed: dict[str, list[Observation]] = {}
        self.batches: dict[str, list[StoredCase]] = {}
        self.confirmer = Confirmer(context.launcher, self.rules, context.seed)
        hidden = context.assignment.hidden
        # Hidden cases get a process of their own: code could otherwise keep them, and give them
        # away in the feedback of a public check.
        secret = [
            n for n, group in self.groups.items() if group and all(c.id in hidden for c in group)
        ]
        public = [name for name in self.groups if name not in secret]
        self.stopped = False
        """An ordinary case ended the process."""
        self.observe(public)
        if self.task.name in secret or not self.stopped:
            self.observe(secret)

    def observe(self, names: list[str]) -> None:
        """A stop on an ordinary case ends the task. One on an edge case costs that check alone."""
        while names:
            cases = {name: self.context.corpus.get(name, []) for name in names}
            batch = [case for group in cases.values() for case in group]
            with Observer(self.context.launcher, self.task, self.rules) as observer:
                observations = iter(observer.observe(batch))
            for name, group in cases.items():
                seen = [next(observations) for _ in group]
                stopped = any(s.stop for s in seen if s.problem)
                if stopped or not any(s.cut_short_by for s in seen):
                    self.observed[name], self.batches[name] = seen, batch
                self.stopped |= stopped and name == self.task.name
            if self.task.name in names and self.stopped:
                return
            names = [name for name in names if name not in self.observed]

    def verdict(self, check: Check) -> Verdict:
        name = check.id if check.source else self.task.name
        if name not in self.observed:
            return Verdict(check, "skipped", {"message": _AFTER_A_STOP})
        if check.kind != "property":
            properties = [c for c in self.groups[self.task.name] if c.kind == "property"]
            public = [c for c in properties if c.id not in self.context.assignment.hidden]
            ordinary = self.observed[self.task.name]
            if ordinary and not answers_one_rightly(public, ordinary, self.rules):
                return Verdict(check, "skipped", {"message": _NEVER_RIGHT})
        miss = first_miss(check, self.observed[name], self.rules)
        if miss and self.context.feedback:
            return self.failed(check, miss, name)
        return Verdict(check, "failed" if miss else "passed")

    def failed(self, check: Check, miss: Miss, name: str) -> Verdict:
        context = self.context
        maker = CaseMaker(check, self.groups[name], self.rules)
        confirmed = self.confirmer.confirm(check, miss, self.batches[name], maker)
        details = explain(check, confirmed, context.sources, context.launcher.limits)._asdict()
        if confirmed.earlier:
            found = diagnose.shared_default(confirmed)
        else:
            unrelated = context.assignment.excluded_mistakes
            mistakes = [
                m for m in context.assignment.mistakes if (check.id, m.name) not in unrelated
            ]
            found = diagnose.diagnose(mistakes, check, miss, self.observed[name], self.rules)
        if found:
            details["mistake"], details["diagnosis"] = found
        called = frozenset(step.call.name for step in confirmed.miss.steps if not step.call.on)
        limit = messages.limit_reached(miss.seen.stop) if miss.seen.stop else None
        return Verdict(check, "failed", details, called, limit)
