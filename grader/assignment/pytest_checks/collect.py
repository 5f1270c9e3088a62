"""Makes checks of a folder's pytest tests, and refuses any that could give points for nothing."""

import inspect
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import pytest

from grader.assignment.check_api.points import as_points
from grader.assignment.check_api.task import Task
from grader.assignment.file_io import parse_python
from grader.assignment.importer import describe_error
from grader.assignment.layers import Layer
from grader.assignment.pytest_checks.compiler import compile_tests, names_used
from grader.assignment.pytest_checks.model import TEST_FILES, PytestCheck, Suite
from grader.assignment.pytest_checks.session import SuitePlugin, function_id
from grader.core.errors import AssignmentError, did_you_mean

_EXAMPLE = '@pytest.mark.points(5, task="the_function")'
_FIXTURES = {"student", "new_student"}
_MARKS = ("points", "parametrize", "usefixtures", "hypothesis")


def collect_tests(layer: Layer) -> list[PytestCheck]:
    """In the order of the files' names, then as they are written. Raises AssignmentError."""
    paths = sorted(layer.folder.glob(TEST_FILES))
    conftest = layer.folder / "conftest.py"
    try:
        trees = {path: parse_python(path) for path in [*paths, conftest] if path.is_file()}
        uses = frozenset(_names_used(layer.folder))
        files = {path: compile_tests(tree, path) for path, tree in trees.items()}
        fixtures = files.pop(conftest, None)
        collector = _Collector(Suite(layer.folder, layer.importable(), files, fixtures), uses)
        collector.run(files)
    except (Exception, SystemExit, pytest.skip.Exception, pytest.fail.Exception) as error:
        raise AssignmentError(describe_error(error, layer.folder)) from error
    checks = list(collector.checks.values())
    for path in files.keys() - {check.file for check in checks}:
        raise AssignmentError(f"{path} holds no test. A test's name begins with `test_`.")
    return checks


def _names_used(folder: Path) -> Iterator[str]:
    """A test may hand `student` to a helper in any other file."""
    for path in folder.glob("*.py"):
        with suppress(AssignmentError):  # a file that no test imports may hold anything
            yield from names_used(parse_python(path)) if path.name != "adapter.py" else ()


class _Collector(SuitePlugin):
    def __init__(self, suite: Suite, uses: frozenset[str]) -> None:
        super().__init__(suite)
        self.uses = uses
        self.checks: dict[str, PytestCheck] = {}

    @pytest.fixture
    def student(self) -> None:
        """Here, only its name counts."""

    @pytest.fixture
    def new_student(self) -> None:
        """Here, only its name counts."""

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        for item in session.items:
            assert isinstance(item, pytest.Function)
            try:
                self._add(item)
            except AssignmentError as error:
                line = inspect.unwrap(_written(item)).__code__.co_firstlineno
                place = f"{item.path}, line {line}: {item.originalname}"
                self.record_error(AssignmentError(f"{place}: {error}"))
        return True

    def _add(self, item: pytest.Function) -> None:
        _refuse_unsound(item)
        if not (mark := item.get_closest_marker("points")):
            raise AssignmentError(f"say what it is worth, as in {_EXAMPLE}.")
        for key in mark.kwargs.keys() - {"task", "name"}:
            raise AssignmentError(f"points takes no {key}.{did_you_mean(key, ['task', 'name'])}")
        if len(mark.args) != 1 or "task" not in mark.kwargs:
            raise AssignmentError(f"points takes a number and a task, as in {_EXAMPLE}.")
        name = mark.kwargs.get("name", item.originalname.removeprefix("test").removeprefix("_"))
        if not (isinstance(name, str) and f"_{name}".isidentifier() and name):
            raise AssignmentError(f"{name!r} cannot name a check. Use letters, digits and _.")
        check = PytestCheck(
            Task(mark.kwargs["task"]),
            name,
            " ".join(item.function.__doc__.split()),
            as_points(mark.args[0]),
            suite=self.suite,
            file=Path(item.path),
            node=function_id(item),
            uses=self.uses,
        )
        if (other := self.checks.setdefault(check.id, check).node) != check.node:
            raise AssignmentError(f"{other} is {check.id} too. Rename one of them.")


def _written(item: pytest.Function) -> Any:
    return getattr(getattr(item.function, "hypothesis", None), "inner_test", item.function)


def _refuse_unsound(item: pytest.Function) -> None:
    if type(item) is not pytest.Function:
        raise AssignmentError("a unittest case cannot take `student`. Write it as a function.")
    written = _written(item)
    if inspect.iscoroutinefunction(written) or inspect.isgeneratorfunction(written):
        raise AssignmentError("a test is a plain function, without `async` or `yield`.")
    for mark in item.iter_markers():
        if mark.name in ("skip", "skipif", "xfail"):
            raise AssignmentError(
                "a test that is skipped, has no parameters or may fail cannot be graded. To leave "
                "one out, give it 0 under [points] in assignment.toml."
            )
        if mark.name not in _MARKS:
            raise AssignmentError(f"unknown mark {mark.name!r}.{did_you_mean(mark.name, _MARKS)}")
    parameters = getattr(item, "callspec", None)
    if parameters and any(mark.name == "points" for mark in parameters.marks):
        raise AssignmentError("points belong to the whole test, not to one of its parameters.")
    if not (item.function.__doc__ or "").strip():
        raise AssignmentError("it needs a docstring: the student reads it.")
    known = {"request", *item._fixtureinfo.name2fixturedefs}
    for name in (name for name in item.fixturenames if name not in known):
        raise AssignmentError(f"there is no fixture {name!r}.{did_you_mean(name, _FIXTURES)}")
    if _FIXTURES.isdisjoint(item.fixturenames):
        raise AssignmentError("it does not take `student`, so everyone would get the same.")
