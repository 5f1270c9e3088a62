"""Run pytest in this process, one run at a time, with no settings from outside the assignment."""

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
"""The Hypothesis settings that a test cannot change."""
_PROFILE = "huffman-grader"
_PYTEST_VARIABLES = ("PYTEST_ADDOPTS", "PYTEST_PLUGINS", "PYTEST_CURRENT_TEST")


class SuitePlugin:
    """The base class of the pytest plugins that collect and grade a suite.

    pytest catches the errors that hooks raise, so the plugin records the first error and raises it
    after pytest has finished.
    """

    def __init__(self, suite: Suite) -> None:
        self.suite = suite
        self.error: BaseException | None = None
        self._files: list[Path] = []

    def record_error(self, error: BaseException) -> None:
        """Keep the error for `run` to raise, unless there is an earlier error."""
        self.error = self.error or error

    def run(self, files: Iterable[Path]) -> None:
        """Run pytest on these files, and raise any error that is not a failed check."""
        suite = self.suite
        settings_file = Path(__file__).with_name("pytest.ini")
        with reproducible_hypothesis(), _isolate_global_state():
            conftest = [run_module(suite.conftest, suite.package)] if suite.conftest else []
            # The paths are not passed as arguments, where pytest would interpret `::` and `[`.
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
            node = _PreloadedModule.from_parent(session, path=path, nodeid=path.name)
            try:
                node.loaded_module = run_module(self.suite.files[path], self.suite.package)
                if not self.error:
                    session.items += _collect_items(node)
            except BaseException as error:  # pytest.skip and pytest.fail do not raise an Exception
                self.record_error(error)
        return True

    def pytest_internalerror(self, excinfo: pytest.ExceptionInfo[BaseException]) -> bool:
        self.record_error(excinfo.value)
        return True

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self.error = excinfo.value


class _PreloadedModule(pytest.Module):
    """A pytest node for a module that has already been run, so that pytest does not import it."""

    loaded_module: ModuleType

    def _getobj(self) -> ModuleType:
        return self.loaded_module


def _collect_items(node: pytest.Item | pytest.Collector) -> list[pytest.Item]:
    if isinstance(node, pytest.Item):
        return [node]
    try:
        # pytest only warns when it ignores a test, for example in a class that has __init__.
        with warnings.catch_warnings(action="error", category=pytest.PytestCollectionWarning):
            children = list(node.collect())
    except (pytest.PytestCollectionWarning, pytest.fail.Exception, node.CollectError) as error:
        raise AssignmentError(f"{node.path}: {str(error).rstrip('.')}.") from error
    return [item for child in children for item in _collect_items(child)]


def function_id(item: pytest.Item) -> str:
    """Return the node id of a test without its parameters."""
    return item.nodeid.removesuffix(item.name) + item.name.partition("[")[0]


@contextmanager
def _isolate_global_state() -> Iterator[None]:
    """Reset pytest's environment variables, Hypothesis and `random`, and restore them later."""
    variables = {name: os.environ.pop(name) for name in _PYTEST_VARIABLES if name in os.environ}
    profile = settings.get_current_profile_name()
    random_state = random.getstate()
    settings.register_profile(
        _PROFILE, settings.get_profile("default"), derandomize=True, **HYPOTHESIS_SETTINGS
    )
    settings.load_profile(_PROFILE)
    random.seed(0)  # random parameters must be the same each time that a file is collected
    try:
        yield
    finally:
        settings.load_profile(profile)
        random.setstate(random_state)
        os.environ.update(variables)
