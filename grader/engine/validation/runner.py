"""Does validation's grading, in this process or in a pool of them."""

import multiprocessing.util
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, Literal, Protocol, TypeVar

from grader.assignment.corpus.cache import load_corpus
from grader.assignment.corpus.case import StoredCase
from grader.assignment.load import load_assignment
from grader.assignment.model import Assignment
from grader.core.processes import process_pool
from grader.core.report import Report
from grader.core.submission import Submission
from grader.engine.grading import Grader
from grader.engine.validation.inherit import as_written_for
from grader.engine.validation.known_answers import Files, KnownAnswer
from sandboxes.choose import SandboxName
from sandboxes.interface import SandboxError

SMALL_CASES = 25
PATIENCE = 20
"""A mutant loops if one small case takes this many times what the model needs for them all."""
LEAST_SECONDS = 0.25

Result = TypeVar("Result")
Part = Literal["all", "small", "drawn"]


class ValidationRunner:
    """One process's graders."""

    def __init__(self, assignment: Assignment, sandbox: SandboxName) -> None:
        self._assignment, self._sandbox = assignment, sandbox
        self._graders: dict[tuple[int, int, Part], Grader] = {}
        self._allowances: dict[str, float | None] = {}

    def close(self) -> None:
        while self._graders:
            self._graders.popitem()[1].close()

    def prepare(self, seed: int) -> None:
        """Store the corpus, so that the processes do not each draw it."""
        load_corpus(self._assignment, seed)

    def grade(self, seed: int, answer: KnownAnswer) -> Report:
        grader = self._grader(seed, answer.depth)
        submission = Submission(answer.label, answer.files)
        report = grader.grade(submission, feedback=answer.kind != "starter")
        if report.status == "error" and not report.run.sandbox:
            raise SandboxError(report.notes[0])
        return report

    def regrade(self, seed: int, answer: KnownAnswer) -> Report:
        """Only what another seed could change: the drawn cases, or the tasks that must fail."""
        submission = Submission(answer.label, answer.files)
        if answer.kind == "wrong":
            tasks = {name.partition(".")[0] for name in answer.fails}
            return self._grader(seed, answer.depth).grade(submission, feedback=False, only=tasks)
        return self._grader(seed, answer.depth, "drawn").grade(submission)

    def hunt(self, seed: int, model: Files, change: Files, tasks: Sequence[str]) -> Report | None:
        """The first report in which a mutant loses something, or None if it survives.

        The short time limit holds for the smallest cases alone. A mutant that is merely slow
        passes those, and meets the rest under the assignment's real limits.
        """
        mutant = Submission("mutant", model | change)
        for task in tasks:
            if seconds := self._allowance(seed, model, task):
                report = self._glance(seed, mutant, task, seconds)
                if not report.passed:
                    return report
            report = self._grader(seed).grade(mutant, feedback=False, only=[task])
            if not report.passed:
                return report
        return None

    def _allowance(self, seed: int, model: Files, task: str) -> float | None:
        """CPU time for a small case. It goes by the clock, so a busy machine only adds to it."""
        if task not in self._allowances:
            real = self._assignment.environment.limits.call_seconds
            # The first run may have to start the sandbox.
            runs = [self._glance(seed, Submission("model", model), task, real) for _ in range(2)]
            seconds = min(real, max(LEAST_SECONDS, PATIENCE * runs[-1].run.seconds))
            self._allowances[task] = seconds if all(run.passed for run in runs) else None
        return self._allowances[task]

    def _glance(self, seed: int, submission: Submission, task: str, seconds: float) -> Report:
        grader = self._grader(seed, part="small")
        environment = self._assignment.environment
        limits = replace(environment.limits, call_seconds=seconds)
        grader.assignment = replace(
            grader.assignment, environment=replace(environment, limits=limits)
        )
        return grader.grade(submission, feedback=False, only=[task])

    def _grader(self, seed: int, depth: int = 0, part: Part = "all") -> Grader:
        key = seed, depth or len(self._assignment.layers), part
        if key not in self._graders:
            if any(other != seed for other, _, _ in self._graders):
                self.close()
            grader = Grader(as_written_for(self._assignment, key[1]), self._sandbox, seed)
            grader.corpus = {name: _part(cases, part) for name, cases in grader.corpus.items()}
            self._graders[key] = grader
        return self._graders[key]


def _part(cases: list[StoredCase], part: Part) -> list[StoredCase]:
    if part == "small":
        return [case for case in cases[:SMALL_CASES] if not case.large]
    return [case for case in cases if case.generated or part == "all"]


class Run(Protocol):
    """Call a runner's method with each tuple of arguments, and yield the results in order."""

    def __call__(
        self, method: Callable[..., Result], work: Iterable[tuple[Any, ...]], /
    ) -> Iterator[Result]: ...


@contextmanager
def benches(assignment: Assignment, sandbox: SandboxName, jobs: int) -> Iterator[Run]:
    """As many benches as `jobs`."""
    if jobs == 1:
        with closing(ValidationRunner(assignment, sandbox)) as bench:
            yield lambda method, work: (method(bench, *arguments) for arguments in work)
        return
    pool = process_pool(jobs, partial(_start, assignment.name_or_path, sandbox))
    try:
        yield lambda method, work: pool.map(partial(_work, method), work)
    finally:
        pool.shutdown(cancel_futures=True)


_bench: ValidationRunner


def _start(reference: str, sandbox: SandboxName) -> None:
    global _bench
    _bench = ValidationRunner(load_assignment(reference), sandbox)
    multiprocessing.util.Finalize(None, _bench.close, exitpriority=1)


def _work(method: Callable[..., Result], arguments: tuple[Any, ...]) -> Result:
    return method(_bench, *arguments)
