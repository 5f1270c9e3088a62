"""An assignment, with its layers merged and its settings checked."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Self

from pydantic import BaseModel

from grader.assignment.check_api.task import Check, Mistake
from grader.assignment.layers import Layer
from grader.assignment.pytest_checks.model import PytestCheck
from sandboxes.interface import Environment


@dataclass(frozen=True)
class Assignment:
    name: str
    title: str
    notice: str
    """A note for every report."""
    layers: tuple[Layer, ...]
    """From the folder that extends nothing to the assignment's own."""
    files: dict[str, str]
    """What the student hands in: from the name in the first layer to the course's name."""
    functions: dict[str, str]
    """From the name that the checks use to the course's name, where they differ."""
    called_names: frozenset[str]
    """Every name that the checks and adapters may ask the submission for."""
    imports_submission: bool
    """False for a whole program, which an adapter runs as a command."""
    checks: tuple[Check, ...]
    """Those that apply, grouped by task, with the points that the settings give them."""
    hidden: frozenset[str]
    """Ids of checks."""
    mistakes: tuple[Mistake, ...]
    """The course's own first."""
    excluded_mistakes: frozenset[tuple[str, str]]
    """A check's id and a mistake's name. A built-in's hints know nothing of a course's checks."""
    adapters: tuple[str, ...]
    """Source text, the course's own first."""
    rules: BaseModel
    environment: Environment
    banned: tuple[str, ...]
    seed: int
    fingerprint: str
    """Changes with any of the assignment's code or settings, and with the grader's code."""

    @property
    def folder(self) -> Path:
        return self.layers[-1].folder

    @property
    def name_or_path(self) -> str:
        """What another process gives `load_assignment` to get this assignment."""
        return self.layers[-1].built_in or str(self.folder)

    @property
    def course_layers(self) -> list[Layer]:
        """Those that are not built in."""
        return [layer for layer in self.layers if not layer.package]

    @property
    def required_files(self) -> tuple[str, ...]:
        """The names of the files to hand in."""
        return tuple(self.files.values())

    @property
    def max_score(self) -> Decimal:
        return sum((check.points for check in self.checks), Decimal(0))

    @property
    def tasks(self) -> dict[str, tuple[Check, ...]]:
        """The checks by the name of their task, in order."""
        names = dict.fromkeys(check.task.name for check in self.checks)
        return {name: tuple(c for c in self.checks if c.task.name == name) for name in names}

    @property
    def check_api_tasks(self) -> dict[str, tuple[Check, ...]]:
        """The same without the pytest tests, which draw their own cases."""
        stored = tuple(check for check in self.checks if not isinstance(check, PytestCheck))
        return replace(self, checks=stored).tasks

    def with_tasks(self, tasks: Collection[str]) -> Self:
        """With just these tasks, or all if none is named. Never make a corpus from the result."""
        return (
            replace(self, checks=tuple(c for c in self.checks if c.task.name in tasks))
            if tasks
            else self
        )

    def find_file(self, name: str) -> Path | None:
        """A file or folder such as handout.md or starter, from the nearest layer that has it."""
        paths = (layer.folder / name for layer in reversed(self.layers))
        return next((path for path in paths if path.exists()), None)
