"""The exit codes, and the arguments and options that several commands share."""

from enum import IntEnum
from typing import TYPE_CHECKING, Annotated

import typer

from sandboxes.choose import SandboxName

if TYPE_CHECKING:
    from grader.core.report import Report


class ExitCode(IntEnum):
    """The exit codes of every command."""

    OK = 0
    FAILED = 1
    """A submission lost points or was rejected, or an assignment is not valid."""
    USAGE_ERROR = 2
    """The command, or a file that it was given, is wrong."""
    INTERNAL_ERROR = 3
    """The grader could not do its job. This says nothing about a submission."""


def choose_exit_code(report: "Report") -> ExitCode:
    """Return the exit code of a command that graded one submission."""
    if report.status == "error":
        return ExitCode.INTERNAL_ERROR
    return ExitCode.OK if report.passed else ExitCode.FAILED


AssignmentArgument = Annotated[
    str,
    typer.Argument(
        metavar="ASSIGNMENT",
        help="The name of a built-in assignment, or the path of an assignment folder or a kit.",
    ),
]
SandboxOption = Annotated[
    SandboxName,
    typer.Option(help="The sandbox that runs the code. auto tries native, and then docker."),
]
SeedOption = Annotated[
    int | None,
    typer.Option(
        min=0,
        metavar="N",
        help="Generate the random cases from this seed, instead of the assignment's seed.",
    ),
]
IncludeOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="PATTERN",
        help="Also copy the files in the assignment folder that match this pattern.",
    ),
]
GraderFromOption = Annotated[
    str | None,
    typer.Option(
        metavar="URL@REF",
        help="Install the grader from this git commit or tag, instead of including a wheel.",
    ),
]
