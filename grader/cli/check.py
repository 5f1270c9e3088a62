"""`grader check`: grade one submission."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.options import AssignmentArgument, Exit, SandboxOption, SeedOption
from grader.storage import write_atomically
from grader.writers import Format, render

if TYPE_CHECKING:
    from grader.report import Report


def check(
    assignment: AssignmentArgument,
    path: Annotated[
        Path, typer.Argument(metavar="PATH", help="A file, folder or archive.")
    ] = Path(),
    format: Annotated[Format, typer.Option(help="How to write the report.")] = "text",
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write it here, and not to standard output.")
    ] = None,
    sandbox: SandboxOption = "auto",
    seed: SeedOption = None,
    reveal: Annotated[
        bool, typer.Option("--reveal", help="For staff: show what hidden checks saw.")
    ] = False,
) -> None:
    """Grade one submission, and say what to mend."""
    from grader.assignment.load import load_assignment
    from grader.engine import Grader
    from grader.intake import read_submission

    loaded = load_assignment(assignment)
    submission = read_submission(path, loaded.wanted)
    with Grader(loaded, sandbox, seed, own_code=True) as grader:
        report = grader.grade(submission)
    if not reveal:
        report = report.for_student()
        if seed is not None:  # no secret from whoever typed it
            report = report.model_copy(update={"run": report.run.model_copy(update={"seed": seed})})
    _write(report, format, output)
    if report.status == "error":
        raise typer.Exit(Exit.OUR_FAULT)
    raise typer.Exit(Exit.OK if report.passed else Exit.POINTS_LOST)


def _write(report: "Report", format: Format, output: Path | None) -> None:
    if output:
        write_atomically(output, render(report, format))
    elif format == "text":
        from rich.console import Console

        from grader.writers.text import print_report

        print_report(report, Console())
    else:
        sys.stdout.buffer.write(render(report, format).encode())
