"""`grader validate`: test an assignment's checks."""

import re
import sys
import textwrap
from typing import Annotated

import typer

from grader.cli.options import AssignmentArgument, ExitCode, SandboxOption
from grader.core.errors import UsageError

_MOST_SEEDS = 1000
_MOST_JOBS_UNASKED = 8


def validate(
    assignment: AssignmentArgument,
    seeds: Annotated[
        str | None,
        typer.Option(metavar="RANGE", help="Such as 3, 0-19 or 1,5-7. Default: the assignment's."),
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Processes. Default: one for each core.")
    ] = None,
    sandbox: SandboxOption = "auto",
    no_mutants: Annotated[
        bool, typer.Option("--no-mutants", help="Grade only the known answers.")
    ] = False,
) -> None:
    """Test an assignment on its known answers, and on mutants of its model answer."""
    from grader.assignment.load import load_assignment
    from grader.core.processes import usable_cores
    from grader.core.report import escape_unprintable
    from grader.engine.validation.validate import validate as run_validation

    chosen = [] if seeds is None else _parse_seeds(seeds)
    loaded = load_assignment(assignment)
    try:
        findings = run_validation(
            loaded,
            chosen,
            jobs=jobs or min(usable_cores(), _MOST_JOBS_UNASKED),
            sandbox=sandbox,
            mutants=not no_mutants,
            progress=_show_progress,
        )
    finally:
        _show_progress("")
    for heading, entries, end in (
        ("Problems", findings.problems, "\n"),
        ("Tested", findings.tested, ""),
        ("Not tested", findings.untested, ""),
    ):
        if entries:
            typer.echo(f"{heading}:")
        for entry in entries:
            typer.echo(f"  {textwrap.indent(escape_unprintable(entry), '    ').lstrip()}{end}")
    if count := len(findings.problems):
        typer.echo(f"{loaded.name} is not valid: {count} problem{'s' * (count > 1)}.")
        raise typer.Exit(ExitCode.FAILED)
    typer.echo(f"{loaded.name} is valid.")


def _parse_seeds(text: str) -> list[int]:
    seeds: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"([0-9]{1,30})(?:-([0-9]{1,30}))?", part.strip())
        if not match or (last := int(match[2] or match[1])) < (first := int(match[1])):
            raise UsageError(f"--seeds: {part!r} is not a number or a rising range such as 0-19.")
        if len(seeds) + last - first >= _MOST_SEEDS:
            raise UsageError(f"--seeds: give at most {_MOST_SEEDS:,} seeds.")
        seeds += range(first, last + 1)
    return list(dict.fromkeys(seeds))


def _show_progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{text:<40}\r", end="", file=sys.stderr, flush=True)
