"""`grader submit`: submit a student's files to the course's service."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import ExitCode, choose_exit_code
from grader.core.errors import UsageError


def submit(
    assignment: Annotated[
        str,
        typer.Argument(metavar="ASSIGNMENT", help="The name of the assignment on the service."),
    ],
    path: Annotated[
        Path, typer.Argument(metavar="PATH", help="The file, folder or archive to submit.")
    ] = Path(),
    server: Annotated[
        str,
        typer.Option(metavar="URL", envvar="GRADER_SERVER", help="The address of the service."),
    ] = "",
    wait: Annotated[bool, typer.Option(help="Wait for the report, and show it.")] = True,
) -> None:
    """Submit your work to your course's grading service.

    The command asks for your token, unless you have put it in the environment variable
    GRADER_TOKEN.
    """
    # These imports are slow. See the docstring of grader.cli.
    from grader.core.report import escape_unprintable
    from grader.distribution.remote.client import TOKEN_VARIABLE, ServiceClient
    from grader.distribution.remote.submit import (
        fetch_assignment,
        read_files_to_submit,
        upload_submission,
        wait_for_report,
    )
    from grader.reporting.output import ReportOutput

    def print_message(message: str) -> None:
        typer.echo(escape_unprintable(message), err=True)

    if not server:
        raise UsageError(
            "The address of the service is missing. Add --server URL, or set GRADER_SERVER."
        )
    token = os.environ.get(TOKEN_VARIABLE, "")
    if not token and sys.stdin.isatty():
        token = typer.prompt("Token", hide_input=True, err=True)
    with ServiceClient(server, token) as client:
        submission = read_files_to_submit(client, assignment, path)
        for note in submission.notes:
            print_message(note)
        if submission.rejected:
            print_message("Nothing was submitted.")
            raise typer.Exit(ExitCode.FAILED)
        submission_id = upload_submission(client, assignment, submission)
        page = f"{client.url}/submissions/{submission_id}"
        print_message(f"You submitted {', '.join(submission.files)}. See {page}")
        if not wait:
            return
        report = wait_for_report(client, submission_id)
        ReportOutput("text", None, path, submission.files).write(report)
        status = fetch_assignment(client, assignment)
    if status["score"] is not None:
        score = f"Your score for this assignment is {status['score']}."
        if status["counted"] != submission_id:
            score += " This submission is not the one that counts."
        print_message(" ".join([score, *status["reasons"]]))
    if status["attempts_left"] is not None:
        print_message(f"Attempts left: {status['attempts_left']}.")
    raise typer.Exit(choose_exit_code(report))
