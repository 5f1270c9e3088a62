"""From a submission to a Report: corpus, sandbox, checks, shrinking, diagnosis.

Every way of grading ends in `Grader.grade`.
"""

import logging
import platform
import time
import traceback
from collections.abc import Collection
from decimal import Decimal
from pathlib import Path
from typing import Any, Self

from grader.assignment.corpus.cache import load_corpus
from grader.assignment.fingerprint import versions
from grader.assignment.load import load_assignment
from grader.assignment.model import Assignment
from grader.assignment.pytest_checks.model import PytestCheck
from grader.core.report import Report, Run
from grader.core.submission import Submission
from grader.engine import results
from grader.engine.sources import Sources
from grader.engine.task_checks.run import Context, Verdict, grade_task
from grader.intake.read import read_submission
from sandboxes.choose import SandboxName, open_sandbox
from sandboxes.client import Code, Launcher, LoadError
from sandboxes.interface import Sandbox, SandboxError

log = logging.getLogger(__name__)


def grade(
    assignment: str | Path,
    path: str | Path,
    *,
    sandbox: SandboxName = "auto",
    seed: int | None = None,
) -> Report:
    """Grade a file, folder or archive against a built-in assignment or an assignment folder.

    The report is the staff's copy. Raises UsageError for a bad assignment or a missing path.
    """
    loaded = load_assignment(assignment)
    submission = read_submission(Path(path), loaded.required_files)
    with Grader(loaded, sandbox, seed) as grader:
        return grader.grade(submission)


class Grader:
    """Grades one submission after another, keeping the corpus and the sandbox between them."""

    def __init__(
        self,
        assignment: Assignment,
        sandbox: SandboxName = "auto",
        seed: int | None = None,
        *,
        own_code: bool = False,
    ) -> None:
        """With `own_code`, `auto` falls back to no sandbox where none works."""
        self.assignment = assignment
        self.seed = assignment.seed if seed is None else seed
        self.corpus = load_corpus(assignment, self.seed)
        self._choice, self._own_code = sandbox, own_code
        self._sandbox: Sandbox | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._sandbox:
            self._sandbox.close()
            self._sandbox = None

    def grade(
        self, submission: Submission, *, feedback: bool = True, only: Collection[str] = ()
    ) -> Report:
        """Never raises: a fault of ours is a report with the status `error`, and no score.

        Without `feedback`, failures are not explained, which is quicker. The scores are the same.
        `only` names the tasks to grade, if not all.
        """
        started = time.perf_counter()
        assignment = self.assignment.with_tasks(only)
        outcome: dict[str, Any] = {"status": "rejected", "score": None, "notes": ()}
        if not submission.rejected:
            try:
                outcome = self._run(assignment, submission, feedback)
            except SandboxError as error:
                outcome |= {"status": "error", "notes": [str(error)]}
            except Exception as error:
                log.exception("Grading %r failed", submission.id)
                outcome |= {"status": "error", "notes": [_fault(error, assignment)]}
        run = Run(
            sandbox=self._sandbox.name if self._sandbox else "",
            seed=self.seed,
            private_seed=self.seed != 0,
            versions={**versions(), "python": platform.python_version()},
            seconds=round(time.perf_counter() - started, 3),
            limits_reached=outcome.pop("limits_reached", {}),
        )
        return Report(
            assignment=assignment.name,
            submission=submission.id,
            max_score=assignment.max_score,
            run=run,
            **outcome
            | {"notes": (*submission.notes, *outcome["notes"], *filter(None, [assignment.notice]))},
        )

    def _open(self) -> Sandbox:
        if self._sandbox is None:
            environment = self.assignment.environment
            try:
                self._sandbox = open_sandbox(self._choice, environment)
            except SandboxError:
                if not (self._own_code and self._choice == "auto"):
                    raise
                log.warning("No sandbox works here, so the code runs with your own rights.")
                self._sandbox = open_sandbox("none", environment)
        return self._sandbox

    def _run(
        self, assignment: Assignment, submission: Submission, feedback: bool
    ) -> dict[str, Any]:
        environment = assignment.environment
        modules = [name for name in assignment.required_files if name.endswith(".py")]
        code = Code(
            submission.files,
            modules if assignment.imports_submission else [],
            assignment.functions,
            assignment.adapters,
            assignment.banned,
            environment.packages,
        )
        with self._open().session(environment) as session:
            launcher = Launcher(session, code, environment.limits)
            sources = Sources(submission, assignment, launcher)
            context = Context(assignment, self.corpus, self.seed, launcher, sources, feedback)
            try:
                verdicts = _verdicts(context)
            except LoadError as error:
                verdicts = results.unloadable(error, assignment, sources, environment.limits)
            checks = results.check_results(verdicts, assignment, sources)
        return {
            "status": "graded",
            "score": sum((check.score for check in checks), Decimal(0)),
            "notes": results.load_notes(launcher, sources),
            "checks": checks,
            "limits_reached": {v.check.id: v.limit_reached for v in verdicts if v.limit_reached},
        }


def _verdicts(context: Context) -> list[Verdict]:
    """One for each check, in order, whether it is written with the check API or for pytest."""
    assignment = context.assignment
    tasks = assignment.check_api_tasks.values()
    verdicts = [verdict for checks in tasks for verdict in grade_task(checks, context)]
    if tests := [check for check in assignment.checks if isinstance(check, PytestCheck)]:
        from grader.engine.pytest_checks.run import grade_tests  # pytest is slow to import

        verdicts += grade_tests(tests, context)
    return sorted(verdicts, key=lambda verdict: assignment.checks.index(verdict.check))


def _fault(error: Exception, assignment: Assignment) -> str:
    """Without the exception's own text, which could quote a hidden case. The log has that."""
    folders = {layer.folder for layer in assignment.layers}
    frames = traceback.extract_tb(error.__traceback__)
    places = [(path.name, f.lineno) for f in frames if (path := Path(f.filename)).parent in folders]
    culprit = "A check ({}, line {})".format(*places[-1]) if places else "The grader"
    return (
        f"{culprit} failed with {type(error).__name__}. This is not the student's fault. "
        "The traceback went to the grader's standard error."
    )
