"""`grader submit`: hand work in to a course's service."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import ExitCode
from grader.core.errors import UsageError


def submit(
    assignment: Annotated[
        str, typer.Argument(metavar="ASSIGNMENT", help="Its name on the service.")
    ],
    path: Annotated[
        Path, typer.Argument(metavar="PATH", help="A file, folder or archive.")
    ] = Path(),
    server: Annotated[
        str, typer.Option(metavar="URL", envvar="GRADER_SERVER", help="The service's address.")
    ] = "",
    wait: Annotated[bool, typer.Option(help="Wait for the report, and show it.")] = True,
) -> None:
    """Hand your work in. Your token is asked for, unless it is in GRADER_TOKEN."""
    from grader.core.report import escape_unprintable
    from grader.distribution.remote.client import TOKEN, ServiceClient
    from grader.distribution.remote.submit import await_report, gather, hand_in, standing
    from grader.reporting.output import ReportOutput

    def say(line: str) -> None:
        typer.echo(escape_unprintable(line), err=True)

    if not server:
        raise UsageError("Give the service's address with --server, or in GRADER_SERVER.")
    token = os.environ.get(TOKEN, "")
    if not token and sys.stdin.isatty():
        token = typer.prompt("Token", hide_input=True, err=True)
    with ServiceClient(server, token) as client:
        work = gather(client, assignment, path)
        for note in work.notes:
            say(note)
        if work.rejected:
            say("Nothing was handed in.")
            raise typer.Exit(ExitCode.FAILED)
        id = hand_in(client, assignment, work)
        say(f"Handed in {', '.join(work.files)}: {client.url}/submissions/{id}")
        if not wait:
            return
        report = await_report(client, id)
        ReportOutput("text", None, path, work.files).write(report)
        now = standing(client, assignment)
    if now["score"] is not None:
        say(" ".join([f"The score that counts is {now['score']}.", *now["reasons"]]))
    if now["attempts_left"] is not None:
        say(f"Attempts left: {now['attempts_left']}.")
    if report.status == "error":
        raise typer.Exit(ExitCode.INTERNAL_ERROR)
    raise typer.Exit(ExitCode.OK if report.passed else ExitCode.FAILED)
