"""`grader serve`: run the autotester."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import SandboxOption
from grader.core.errors import UsageError

_SERVER_EXTRA = (
    *("alembic", "fastapi", "procrastinate", "prometheus_client", "psycopg"),
    *("python_multipart", "sqlalchemy", "structlog", "uvicorn"),
)


def need_server_extra() -> None:
    if missing := [name for name in _SERVER_EXTRA if find_spec(name) is None]:
        raise UsageError(
            f"The service needs packages that are not installed, such as {missing[0]}. "
            "In a checkout of the grader, run: pip install '.[server]'"
        )


def serve(
    port: Annotated[
        int, typer.Option(min=0, max=65_535, metavar="N", help="0 takes any free port.")
    ] = 8000,
    data: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where to keep everything. Default: your data folder."),
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen. Others need TLS in front.")
    ] = "127.0.0.1",
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Workers. Default: one for each core.")
    ] = None,
    sandbox: SandboxOption = "auto",
    staff_token: Annotated[
        str | None,
        typer.Option(metavar="ID", help="Only print a new token for this member of staff."),
    ] = None,
) -> None:
    """Run the autotester. With GRADER_DATABASE_URL, `grader worker` does the grading."""
    need_server_extra()
    from grader.service import start

    if staff_token is None:
        start.serve(host, port, data, jobs, sandbox)
    else:
        typer.echo(start.staff_token(data, staff_token))
