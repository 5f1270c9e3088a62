"""`grader worker`: grade submissions for a service that runs on PostgreSQL."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import SandboxOption
from grader.cli.serve import require_server_extra


def worker(
    sandbox: SandboxOption = "auto",
    alive_file: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Touch this file regularly while the database answers. Use it as a health check.",
        ),
    ] = None,
) -> None:
    """Grade the submissions in the service's queue. Run one worker per core.

    GRADER_DATABASE_URL must name the service's PostgreSQL database.
    """
    require_server_extra()
    # This is imported here because it needs the optional `server` extra.
    from grader.service.workers.postgres_queue import run_worker

    run_worker(sandbox, alive_file)
