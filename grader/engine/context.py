"""What every style of check is given in order to grade a submission."""

from dataclasses import dataclass

from grader.assignment.corpus.case import Corpus
from grader.assignment.model import Assignment
from grader.engine.source_index import SourceIndex
from sandboxes.client import Launcher


@dataclass(frozen=True)
class GradingContext:
    """Everything that the checks on one submission share."""

    assignment: Assignment
    corpus: Corpus
    seed: int
    launcher: Launcher
    sources: SourceIndex
    feedback: bool
    """If false, failures are not confirmed, shrunk or explained. The scores are the same."""
