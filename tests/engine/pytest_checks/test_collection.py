"""A test that could give points for nothing is refused when the assignment is loaded."""

import pytest

from grader.assignment.load import load_assignment
from grader.core.errors import AssignmentError
from tests.engine.pytest_checks.builders import MARK, grade_source, make_test, write_suite

BODY = "assert student.f()"
GOOD = make_test(BODY)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (GOOD.replace(MARK, ""), "line 5: test_it: the test has no points"),
        (GOOD.replace(", task='f'", ""), "the points mark needs a number and a task"),
        (GOOD.replace("task=", "tasks="), "Did you mean 'task'?"),
        (GOOD.replace("(1,", "('1',"), "Points must be a number from 0"),
        (GOOD.replace("(1,", "(0,"), "f.it would never run"),
        (GOOD.replace("'f'", "'a b'"), "'a b' cannot be one"),
        (GOOD.replace("points", "point"), "point"),
        (GOOD.replace('"""It works."""', "pass"), "needs a docstring"),
        (GOOD.replace("def test_it", "def check_it"), "Name it test_check_it"),
        (GOOD.replace("def ", "async def "), "without `async` or `yield`"),
        (GOOD + GOOD, "test_it is already defined on line"),
        (GOOD + make_test(BODY, name="b").replace("'f'", "'f', name='it'"), "also has the id f.it"),
        (make_test(BODY, decorators="@pytest.mark.skip"), "a test that is skipped"),
        (make_test(BODY, decorators="@pytest.mark.xfail"), "a test that is skipped"),
        (make_test(BODY, "student, n", "@pytest.mark.parametrize('n', [])"), "has no parameters"),
        (make_test(BODY, "student, n", "@pytest.mark.parametrize('m', [1])"), "no argument 'm'"),
        (make_test("assert studnt", "studnt"), "no fixture 'studnt'. Did you mean 'student'?"),
        (make_test("assert 1", ""), "the test does not take `student`"),
        (make_test("assert (student.f(), 'why')"), "a tuple is always true"),
        ("pytest.importorskip('no_such')\n" + GOOD, "line 4: Skipped"),
        ("import no_such\n" + GOOD, "line 4: ModuleNotFoundError"),
        ("import unittest\nclass A(unittest.TestCase):\n    def test_a(self): pass", "unittest"),
        (
            "class TestA:\n    def __init__(self): pass\n    def test_a(self): pass\n" + GOOD,
            "TestA",
        ),
        ("", "has no tests"),
    ],
)
@pytest.mark.filterwarnings("ignore::SyntaxWarning")
def test_an_invalid_test_is_refused_with_its_file_and_the_reason(tmp_path, source, message):
    with pytest.raises(AssignmentError) as caught:
        load_assignment(write_suite(tmp_path, source))
    assert message in str(caught.value)
    assert str(tmp_path / "test_it.py") in str(caught.value)


def test_a_class_or_a_module_can_have_the_points_mark(tmp_path):
    source = """
pytestmark = pytest.mark.points(1, task="f")
def test_a(student):
    "A."
    assert student.f(1) == 1
@pytest.mark.points(2.5, task="g")
class TestG:
    @given(st.integers(0, 3))
    def test_a(self, student, n):
        "B."
        assert student.f(n) == n
"""
    report = grade_source(write_suite(tmp_path, source), "f = abs")
    assert [(check.id, check.score) for check in report.checks] == [("f.a", 1), ("g.a", 2.5)]
