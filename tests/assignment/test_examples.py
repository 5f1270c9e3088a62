"""Test that the example courses work, and that the documentation quotes them correctly."""

import re
from pathlib import Path

import pytest

from grader import grade
from grader.assignment.config import Config, ImportsTable, LimitsTable
from grader.assignment.layers import built_ins
from grader.assignment.load import load_assignment

ROOT = Path(__file__).parents[2]
EXAMPLES = [*sorted((ROOT / "examples/courses").iterdir()), ROOT / "examples/topological-order"]
QUOTE = re.compile(r"\[`[^`]+`\]\([./]+(examples/[^)]+)\)[^\n]*:\n\n```\w*\n(.*?)```", re.DOTALL)


def example_params():
    """Generating an example's cases is slow, so only two of the examples are quick tests."""
    for folder in EXAMPLES:
        is_quick = folder.name in ("inverse-dict", "topological-order")
        yield pytest.param(folder, id=folder.name, marks=() if is_quick else pytest.mark.system)


@pytest.mark.parametrize("folder", list(example_params()))
def test_the_model_answer_gets_full_marks(folder):
    """`make validate` grades the other known answers, which takes too long for a test."""
    report = grade(folder, folder / "answers/model")
    total = 100 if folder.parent.name == "courses" else 20
    assert report.score == report.max_score == total


def test_the_tutorial_quotes_real_files():
    quotes = QUOTE.findall((ROOT / "docs/authors/tutorial.md").read_text("utf-8"))
    assert len(quotes) >= 7
    for path, quote in quotes:
        assert quote in (ROOT / path).read_text("utf-8"), path


def test_every_key_and_rule_is_documented():
    page = (ROOT / "docs/authors/assignment-toml.md").read_text("utf-8")
    rules = [type(load_assignment(name).rules) for name in built_ins()]
    keys = {
        key for table in (Config, LimitsTable, ImportsTable, *rules) for key in table.model_fields
    }
    assert {key for key in keys if not re.search(rf"`\[?{key}\]?`", page)} == set()
