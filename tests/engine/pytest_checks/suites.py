"""Grades a few lines of a student's code with a few lines of tests."""

from textwrap import dedent

from grader.assignment.load import load_assignment
from grader.core.submission import Submission
from grader.engine.grading import Grader
from tests.assignment.folders import SUBMIT, write

IMPORTS = "import pytest\nfrom hypothesis import *\nfrom hypothesis import strategies as st\n"
MARK = "@pytest.mark.points(1, task='f')\n"


def one(body, parameters="student", decorators="", name="it"):
    """The source of one test."""
    lines = "".join(f"    {line}\n" for line in dedent(body).strip().split("\n"))
    return f'{MARK}{decorators}\ndef test_{name}({parameters}):\n    """It works."""\n{lines}'


def suite(folder, *tests, settings="", files=None):
    own = {"assignment.toml": SUBMIT + settings, "test_it.py": IMPORTS + "\n".join(tests)}
    return write(folder, own | (files or {}))


def graded(folder, source, seed=None, **options):
    with Grader(load_assignment(folder), seed=seed) as grader:
        files = {"answer.py": dedent(source).lstrip().encode()}
        return grader.grade(Submission("student-a", files), **options)
