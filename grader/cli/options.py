"""Arguments and options that several commands share, and the exit codes."""

from enum import IntEnum
from typing import Annotated

import typer

from sandboxes.choose import SandboxName


class ExitCode(IntEnum):
    OK = 0
    FAILED = 1
    USAGE_ERROR = 2
    INTERNAL_ERROR = 3


AssignmentArgument = Annotated[
    str,
    typer.Argument(metavar="ASSIGNMENT", help="A built-in's name, or an assignment folder or kit."),
]
SandboxOption = Annotated[
    SandboxName, typer.Option(help="Where the code runs. auto takes native, then docker.")
]
SeedOption = Annotated[
    int | None,
    typer.Option(min=0, metavar="N", help="Draw other cases than the assignment's own seed does."),
]
