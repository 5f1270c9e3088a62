"""`grader serve`: run the grading service."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import SandboxOption
from grader.core.errors import UsageError

SERVER_EXTRA_MODULES = (
    "alembic",
    "fastapi",
    "procrastinate",
    "prometheus_client",
    "psycopg",
    "python_multipart",
    "sqlalchemy",
    "structlog",
    "uvicorn",
)


def require_server_extra() -> None:
    """Raise UsageError unless the packages of the `server` extra are installed."""
    for name in SERVER_EXTRA_MODULES:
        if find_spec(name) is None:
            raise UsageError(
                f"The service needs packages that are not installed, such as {name}. "
                "In a checkout of the grader, run: pip install '.[server]'"
            )


def serve(
    port: Annotated[
        int,
        typer.Option(
            min=0, max=65_535, metavar="N", help="The port to listen on. 0 picks any free port."
        ),
    ] = 8000,
    data: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="The folder for the service's database. The default is in your user data folder.",
        ),
    ] = None,
    host: Annotated[
        str,
        typer.Option(
            metavar="ADDRESS",
            help="The address to listen on. Put a TLS proxy in front before others connect.",
        ),
    ] = "127.0.0.1",
    jobs: Annotated[
        int | None,
        typer.Option(
            min=1, metavar="N", help="The number of workers. The default is one per core."
        ),
    ] = None,
    sandbox: SandboxOption = "auto",
    staff_token: Annotated[
        str | None,
        typer.Option(metavar="ID", help="Print a new token for this member of staff, and exit."),
    ] = None,
) -> None:
    """Run the grading service.

    Students submit their work there, and read their reports.
    If GRADER_DATABASE_URL is set, also run `grader worker` to do the grading.
    """
    require_server_extra()
    # These are imported here because they need the optional `server` extra.
    from grader.service.startup import reset_staff_token
    from grader.service.web.server import run_server

    if staff_token is None:
        run_server(host, port, data, jobs, sandbox)
    else:
        typer.echo(reset_staff_token(data, staff_token))
