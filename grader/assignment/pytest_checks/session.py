"""Runs pytest in this process, one run at a time, with nothing from outside the assignment."""

import os
import random
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

import pytest
from hypothesis import HealthCheck, Phase, Verbosity, settings

from grader.assignment.generate import reproducible_hypothesis
from grader.assignment.pytest_checks.compiler import run_module
from grader.assignment.pytest_checks.model import Suite
from grader.core.errors import AssignmentError

HYPOTHESIS_SETTINGS: dict[str, Any] = {
    "database": None,
    "deadline": None,
    "backend": "hypothesis",
    "verbosity": Verbosity.quiet,
    "report_multiple_bugs": False,
    "suppress_health_check": list(HealthCheck),
    "phases": [Phase.explicit, Phase.generate],
}
"""For Hypothesis. A test cannot change these."""
_PROFILE = "huffman-grader"
_VARIABLES = ("PYTEST_ADDOPTS", "PYTEST_PLUGINS", "PYTEST_CURRENT_TEST")


class SuitePlugin:
    """What collecting and grading share. pytest would swallow errors, so the first is kept."""

    def __init__(self, suite: Suite) -> None:
        self.suite = suite
        self.error: BaseException | None = None

    def record_error(self, error: BaseException) -> None:
        self.error = self.error or error

    def run(self, files: Iterable[Path]) -> None:
        """Raises whatever went wrong, other than a student's loss."""
        suite = self.suite
        settings_file = Path(__file__).with_name("pytest.ini")
        with reproducible_hypothesis(), _isolated():
            conftest = [run_module(suite.conftest, suite.package)] if suite.conftest else []
            # Collection is ours, so that no character of a path can mean anything to pytest.
            self._files = list(files)
            arguments = ["-c", str(settings_file), "--rootdir", str(settings_file.parent)]
            code = pytest.main(arguments, plugins=[self, *conftest])
        if self.error:
            raise self.error
        if code not in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED):
            raise RuntimeError(f"pytest ended with {code!r}")

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection(self, session: pytest.Session) -> bool:
        session.items = []
        for path in self._files:
            module = _Module.from_parent(session, path=path, nodeid=path.name)
            module.loaded = self._guarded(run_module, self.suite.files[path], self.suite.package)
            if not self.error:
                session.items += self._guarded(_items, module) or []
        return True

    def _guarded(self, function: Any, *args: object) -> Any:
        try:
            return function(*args)
        except BaseException as error:  # pytest.skip and pytest.fail raise no Exception
            return self.record_error(error)

    def pytest_internalerror(self, excinfo: pytest.ExceptionInfo[BaseException]) -> bool:
        self.record_error(excinfo.value)
        return True

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self.error = excinfo.value


class _Module(pytest.Module):
    loaded: ModuleType

    def _getobj(self) -> ModuleType:
        return self.loaded


def _items(node: pytest.Item | pytest.Collector) -> list[pytest.Item]:
    if isinstance(node, pytest.Item):
        return [node]
    try:
        # pytest only warns of a test that it leaves out, such as one in a class with __init__.
        with warnings.catch_warnings(action="error", category=pytest.PytestCollectionWarning):
            children = list(node.collect())
    except (pytest.PytestCollectionWarning, pytest.fail.Exception, node.CollectError) as error:
        raise AssignmentError(f"{node.path}: {str(error).rstrip('.')}.") from error
    return [item for child in children for item in _items(child)]


def function_id(item: pytest.Item) -> str:
    """The same for all the parameters of one test."""
    return item.nodeid.removesuffix(item.name) + item.name.partition("[")[0]


@contextmanager
def _isolated() -> Iterator[None]:
    variables = {name: os.environ.pop(name) for name in _VARIABLES if name in os.environ}
    profile, chance = settings.get_current_profile_name(), random.getstate()
    settings.register_profile(
        _PROFILE, settings.get_profile("default"), derandomize=True, **HYPOTHESIS_SETTINGS
    )
    settings.load_profile(_PROFILE)
    random.seed(0)  # parameters that a file draws must be the same whenever it is collected
    try:
        yield
    finally:
        settings.load_profile(profile)
        random.setstate(chance)
        os.environ.update(variables)
