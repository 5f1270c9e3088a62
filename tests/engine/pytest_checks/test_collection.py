"""A test that could give points for nothing is refused at load."""

import pytest

from grader.assignment.load import load_assignment
from grader.core.errors import AssignmentError
from tests.engine.pytest_checks.suites import MARK, graded, one, suite

BODY = "assert student.f()"
GOOD = one(BODY)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (GOOD.replace(MARK, ""), "line 5: test_it: say what it is worth"),
        (GOOD.replace(", task='f'", ""), "points takes a number and a task"),
        (GOOD.replace("task=", "tasks="), "Did you mean 'task'?"),
        (GOOD.replace("(1,", "('1',"), "Points are 0 or more"),
        (GOOD.replace("(1,", "(0,"), "f.it would never run"),
        (GOOD.replace("'f'", "'a b'"), "'a b' cannot be one"),
        (GOOD.replace("points", "point"), "point"),
        (GOOD.replace('"""It works."""', "pass"), "needs a docstring"),
        (GOOD.replace("def test_it", "def check_it"), "Name it test_check_it"),
        (GOOD.replace("def ", "async def "), "without `async` or `yield`"),
        (GOOD + GOOD, "test_it replaces the one on line"),
        (GOOD + one(BODY, name="b").replace("'f'", "'f', name='it'"), "is f.it too"),
        (one(BODY, decorators="@pytest.mark.skip"), "a test that is skipped"),
        (one(BODY, decorators="@pytest.mark.xfail"), "a test that is skipped"),
        (one(BODY, "student, n", "@pytest.mark.parametrize('n', [])"), "has no parameters"),
        (one(BODY, "student, n", "@pytest.mark.parametrize('m', [1])"), "no argument 'm'"),
        (one("assert studnt", "studnt"), "no fixture 'studnt'. Did you mean 'student'?"),
        (one("assert 1", ""), "it does not take `student`"),
        (one("assert (student.f(), 'why')"), "a tuple is always true"),
        ("pytest.importorskip('no_such')\n" + GOOD, "line 4: Skipped"),
        ("import no_such\n" + GOOD, "line 4: ModuleNotFoundError"),
        ("import unittest\nclass A(unittest.TestCase):\n    def test_a(self): pass", "unittest"),
        (
            "class TestA:\n    def __init__(self): pass\n    def test_a(self): pass\n" + GOOD,
            "TestA",
        ),
        ("", "holds no test"),
    ],
)
@pytest.mark.filterwarnings("ignore::SyntaxWarning")
def test_refusals(tmp_path, source, message):
    with pytest.raises(AssignmentError) as caught:
        load_assignment(suite(tmp_path, source))
    assert message in str(caught.value)
    assert str(tmp_path / "test_it.py") in str(caught.value)


def test_a_class_or_a_module_may_carry_the_mark(tmp_path):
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
    report = graded(suite(tmp_path, source), "f = abs")
    assert [(check.id, check.score) for check in report.checks] == [("f.a", 1), ("g.a", 2.5)]
