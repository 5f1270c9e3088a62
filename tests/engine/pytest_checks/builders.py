"""Build a small pytest suite, and grade a few lines of student code with it."""

from textwrap import dedent

from grader.assignment.load import load_assignment
from grader.core.submission import Submission
from grader.engine.grading import Grader
from tests.assignment.folders import SUBMIT, write

IMPORTS = "import pytest\nfrom hypothesis import *\nfrom hypothesis import strategies as st\n"
MARK = "@pytest.mark.points(1, task='f')\n"


def make_test(body, parameters="student", decorators="", name="it"):
    """Return the source of one test that is worth one point."""
    lines = "".join(f"    {line}\n" for line in dedent(body).strip().split("\n"))
    return f'{MARK}{decorators}\ndef test_{name}({parameters}):\n    """It works."""\n{lines}'


def write_suite(folder, *tests, settings="", files=None):
    own = {"assignment.toml": SUBMIT + settings, "test_it.py": IMPORTS + "\n".join(tests)}
    return write(folder, own | (files or {}))


def grade_source(folder, source, seed=None, **options):
    with Grader(load_assignment(folder), seed=seed) as grader:
        files = {"answer.py": dedent(source).lstrip().encode()}
        return grader.grade(Submission("student-a", files), **options)
