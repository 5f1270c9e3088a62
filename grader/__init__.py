"""Grades programs by their properties, in a sandbox. This module names the whole public API.

To grade: `grade` returns a `Report`. All else is for writing checks: see docs/authors/checks.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.engine import grade
    from grader.errors import UsageError
    from grader.report import Drawing, Node, Report
    from grader.suite.failure import expect, fail
    from grader.suite.script import Answers, Script, call
    from grader.suite.task import Case, Task

__all__ = [
    "Answers",
    "Case",
    "Drawing",
    "Node",
    "Report",
    "Script",
    "Task",
    "UsageError",
    "call",
    "expect",
    "fail",
    "grade",
]

# Names load on first use: pytest imports this package in every project, to find our plugin.
_HOMES = "errors", "suite.failure", "suite.script", "suite.task", "report", "engine"


def __getattr__(name: str) -> object:
    if name in __all__:
        for home in _HOMES:
            if hasattr(module := import_module(f"grader.{home}"), name):
                return getattr(module, name)
    raise AttributeError(f"module 'grader' has no attribute {name!r}")
