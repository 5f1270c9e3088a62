"""The example courses work, and the manual quotes them truly."""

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


@pytest.mark.parametrize("folder", EXAMPLES, ids=lambda folder: folder.name)
def test_the_model_answer_gets_full_marks(folder):
    """`grader validate` does the rest, which takes too long for this suite."""
    report = grade(folder, folder / "answers/model")
    assert report.score == report.max_score == (100 if folder.parent.name == "courses" else 20)


def test_the_tutorial_quotes_real_files():
    quotes = QUOTE.findall((ROOT / "docs/authors/tutorial.md").read_text("utf-8"))
    assert len(quotes) >= 7
    for path, quote in quotes:
        assert quote in (ROOT / path).read_text("utf-8"), path


def test_every_key_and_rule_is_in_the_reference():
    page = (ROOT / "docs/authors/assignment-toml.md").read_text("utf-8")
    rules = [type(load_assignment(name).rules) for name in built_ins()]
    keys = {key for m in (Config, LimitsTable, ImportsTable, *rules) for key in m.model_fields}
    assert {key for key in keys if not re.search(rf"`\[?{key}\]?`", page)} == set()
