"""Grade variations on the model answer of huffman-tuples, in the real sandbox."""

import textwrap
from dataclasses import replace
from pathlib import Path

import pytest

from grader.assignment.load import load_assignment
from grader.core.submission import Submission
from grader.engine.grading import Grader

ROOT = Path(__file__).parents[1]
CLASS = ROOT / "examples" / "class"
MODEL = (ROOT / "test_suites/huffman_tuples/answers/model/huffman.py").read_text(encoding="utf-8")
FIRST_LINE = MODEL.count("\n") + 1
"""The number of the first line that is added to the model."""


def model_with(added="", before="", **siblings):
    """Return the model answer with code added after or before it, and with other modules."""
    source = textwrap.dedent(before).lstrip("\n") + MODEL + textwrap.dedent(added).lstrip("\n")
    files = {"huffman": source} | siblings
    return Submission("student-a", {f"{name}.py": text.encode() for name, text in files.items()})


def failed_checks(report):
    """Return the checks that did not pass, by id."""
    assert report.status == "graded", report.notes
    return {check.id: check for check in report.checks if check.status != "passed"}


@pytest.fixture(scope="module")
def grader():
    """A grader with shorter time limits. They do not change the corpus."""
    assignment = load_assignment("huffman-tuples")
    limits = replace(assignment.environment.limits, call_seconds=0.6, blocked_seconds=0.5)
    environment = replace(assignment.environment, limits=limits)
    with Grader(replace(assignment, environment=environment), own_code=True) as grader:
        yield grader
