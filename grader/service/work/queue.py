"""Putting a job on the queue, in the same transaction as whatever it is about."""

from enum import IntEnum
from functools import cache
from typing import TYPE_CHECKING, Any, Literal

from sqlalchemy.orm import Session

from grader.service.errors import RetryableError
from grader.service.tables import LocalJob

if TYPE_CHECKING:
    from procrastinate import App

Kind = Literal["grade", "regrade", "announce"]
"""Kinds and their arguments are stored, so every later release must still take them."""


class Priority(IntEnum):
    BULK = 0
    FRESH = 100
    ANNOUNCEMENT = 200


def enqueue(session: Session, kind: Kind, priority: int, *jobs: dict[str, Any]) -> None:
    """Each job is the arguments of the worker's method of that name."""
    if session.get_bind().dialect.name == "sqlite":
        session.add_all(LocalJob(kind=kind, arguments=job, priority=priority) for job in jobs)
    elif jobs:
        ours = session.connection().connection.driver_connection
        _app().configure_task(kind, priority=int(priority), connection=ours).batch_defer(*jobs)


@cache
def _app() -> "App":
    """It never opens a connection of its own."""
    from procrastinate import App, SyncPsycopgConnector

    return App(connector=SyncPsycopgConnector())


def wait_after(error: BaseException, attempts: int) -> float:
    """Seconds until a job that raised is tried again. The queue never gives a job up."""
    return error.wait if isinstance(error, RetryableError) else float(2 ** min(attempts, 8))
