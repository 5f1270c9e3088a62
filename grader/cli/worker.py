"""`grader worker`: grade for a service that runs on PostgreSQL."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import SandboxOption
from grader.cli.serve import need_server_extra


def worker(
    sandbox: SandboxOption = "auto",
    alive_file: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Touched while the database answers: a health check."),
    ] = None,
) -> None:
    """Grade from the queue in GRADER_DATABASE_URL. Run one for each core."""
    need_server_extra()
    from grader.service import start

    start.work(sandbox, alive_file)
