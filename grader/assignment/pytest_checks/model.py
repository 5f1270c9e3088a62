"""A pytest test, as the rest of the grader sees it."""

from dataclasses import dataclass
from pathlib import Path
from types import CodeType

from grader.assignment.check_api.task import Check

TEST_FILES = "test_*.py"
HIDDEN_TEST_FILES = "test_hidden*.py"


@dataclass(frozen=True, eq=False)
class Suite:
    """One folder's test files, compiled when the assignment was loaded."""

    folder: Path
    package: str
    files: dict[Path, CodeType]
    conftest: CodeType | None


@dataclass(frozen=True, eq=False, kw_only=True)
class PytestCheck(Check):
    """A test function. With parameters or examples, it must pass for them all."""

    suite: Suite
    file: Path
    node: str
    """Its pytest id, without the parameters."""
    uses: frozenset[str]
    """The names that its folder's tests ask the submission for."""

    @property
    def is_hidden(self) -> bool:
        return self.file.match(HIDDEN_TEST_FILES)
