"""Grades a submission with staff's pytest tests."""

import random
from collections.abc import Callable, Sequence
from contextlib import closing
from itertools import groupby
from typing import Any

import pytest

from grader.assignment.pytest_checks.model import PytestCheck
from grader.assignment.pytest_checks.session import SuitePlugin, function_id
from grader.engine.pytest_checks.connection import Line
from grader.engine.pytest_checks.examples import Examples
from grader.engine.pytest_checks.explain import explain
from grader.engine.pytest_checks.judge import Loss, find_loss
from grader.engine.pytest_checks.proxy import Student
from grader.engine.pytest_checks.replay import confirm
from grader.engine.task_checks.run import Context, Verdict


def grade_tests(checks: Sequence[PytestCheck], context: Context) -> list[Verdict]:
    """A verdict for each. An error that is not the student's is raised."""
    verdicts = []
    for suite in dict.fromkeys(check.suite for check in checks):
        runner = _Runner([check for check in checks if check.suite is suite], context)
        runner.run(dict.fromkeys(check.file for check in runner.checks.values()))
        for node, check in runner.checks.items():
            if node not in runner.losses:
                raise RuntimeError(f"{node} was not run")
            verdicts.append(_verdict(check, runner.losses[node], context))
    return verdicts


def _verdict(check: PytestCheck, losses: list[Loss], context: Context) -> Verdict:
    if not (losses and context.feedback):
        return Verdict(check, "failed" if losses else "passed")
    confirmed = confirm(losses, context.launcher)
    return explain(check, confirmed, context.sources, context.launcher.limits)


class _Runner(SuitePlugin):
    def __init__(self, checks: list[PytestCheck], context: Context) -> None:
        super().__init__(checks[0].suite)
        self.checks = {check.node: check for check in checks}
        self.losses: dict[str, list[Loss]] = {}
        self._context = context
        self._line = Line(context.launcher)
        self._lost: list[Loss] = []

    @pytest.fixture
    def student(self) -> Student:
        """The submission, in a process that only this test uses."""
        return Student(self._line, 0)

    @pytest.fixture
    def new_student(self) -> Callable[[], Student]:
        """Each call gives the submission in a process that has seen nothing."""
        return lambda: Student(self._line, self._line.new_process())

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        for node, items in groupby(session.items, function_id):
            if node in self.checks and not self.error:
                self._run_function(node, list(items))
        return True

    def _run_function(self, node: str, items: list[pytest.Item]) -> None:
        self._lost = []
        with closing(Line(self._context.launcher)) as self._line:
            for item, following in zip(items, [*items[1:], None], strict=True):
                random.seed(self._context.seed)
                item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
                self._line.end_item()
                if self._lost or self.error:
                    item.session._setupstate.teardown_exact(None)
                    break
        if not self._line.requests:
            self.record_error(RuntimeError(f"{node} never used the student's code"))
        self.losses[node] = self._lost

    @pytest.hookimpl(tryfirst=True)
    def pytest_pyfunc_call(self, pyfuncitem: pytest.Function) -> bool:
        names = pyfuncitem._fixtureinfo.argnames
        arguments = {name: pyfuncitem.funcargs[name] for name in names}
        if hasattr(pyfuncitem.function, "hypothesis"):
            examples = Examples(self._line, self._context.feedback)
            seed = self._context.seed
            examples.run(pyfuncitem.function, seed, lambda: pyfuncitem.obj(**arguments))
            self._lost = examples.losses
        elif pyfuncitem.obj(**arguments) is not None:
            raise TypeError(f"{pyfuncitem.nodeid} returned a value, which fails nobody: use assert")
        return True

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[Any]
    ) -> pytest.TestReport:
        error = call.excinfo.value if call.excinfo else None
        if self._lost:
            pass  # the score is settled, whatever a fixture makes of it
        elif loss := find_loss(error, self._line):
            self._lost = [loss]
        elif fault := self._line.fatal or error:
            self.record_error(fault if isinstance(fault, Exception) else _unfinished(item, fault))
        # pytest's own report would format the error, which is slow, and nobody reads it.
        assert call.when != "collect"
        return pytest.TestReport(
            item.nodeid, ("", 0, ""), {}, "skipped" if error else "passed", None, call.when
        )


def _unfinished(item: pytest.Item, cause: BaseException) -> RuntimeError:
    error = RuntimeError(f"{item.nodeid} neither passed nor failed: {cause!r}")
    error.__cause__ = cause
    return error
