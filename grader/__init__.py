"""Grade programs by their properties, in a sandbox. This module exports the whole public API.

`grade` returns a `Report`, or raises `UsageError`. The other names are for writing checks: see
docs/authors/checks.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.assignment.check_api.failure import expect, fail
    from grader.assignment.check_api.script import Answers, Script, call
    from grader.assignment.check_api.task import Case, Task
    from grader.core.errors import UsageError
    from grader.core.report import Drawing, Node, Report
    from grader.engine.grading import grade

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

# The names are imported on first use. pytest imports this package in every project to find our
# plugin, so importing it must be fast.
_NAMES_BY_MODULE = {
    "grader.assignment.check_api.failure": ("expect", "fail"),
    "grader.assignment.check_api.script": ("Answers", "Script", "call"),
    "grader.assignment.check_api.task": ("Case", "Task"),
    "grader.core.errors": ("UsageError",),
    "grader.core.report": ("Drawing", "Node", "Report"),
    "grader.engine.grading": ("grade",),
}


def __getattr__(name: str) -> object:
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'grader' has no attribute {name!r}")
