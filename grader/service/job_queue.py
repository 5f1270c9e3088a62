"""Add jobs to the queue, in the same transaction as the rows that they refer to."""

from enum import IntEnum
from functools import cache
from typing import Any, Literal

import procrastinate
from sqlalchemy.orm import Session

from grader.service.errors import RetryableError
from grader.service.tables import LocalJob

JobKind = Literal["grade", "regrade", "announce"]
"""Queued jobs survive an upgrade, so never change these names. A new argument needs a default."""


class Priority(IntEnum):
    """A job with a higher priority runs first."""

    BULK = 0
    NEW_SUBMISSION = 100
    COMMIT_STATUS = 200


def enqueue(session: Session, kind: JobKind, priority: int, *jobs: dict[str, Any]) -> None:
    """Queue one job for each dict of arguments. `Worker.run` shows what each kind calls."""
    if session.get_bind().dialect.name == "sqlite":
        session.add_all(LocalJob(kind=kind, arguments=job, priority=priority) for job in jobs)
    elif jobs:
        connection = session.connection().connection.driver_connection
        task = _deferring_app().configure_task(kind, priority=int(priority), connection=connection)
        task.batch_defer(*jobs)


@cache
def _deferring_app() -> procrastinate.App:
    """Return an app that only adds jobs. It never opens a connection of its own."""
    return procrastinate.App(connector=procrastinate.SyncPsycopgConnector())


def job_retry_seconds(error: BaseException, attempts: int) -> float:
    """Return how long to wait before a failed job runs again. The queue never drops a job."""
    if isinstance(error, RetryableError):
        return error.retry_seconds
    return float(2 ** min(attempts, 8))
