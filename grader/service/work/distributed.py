"""The queue on PostgreSQL, which is Procrastinate. Any number of machines may run this."""

import asyncio
import signal
import time
from contextlib import closing, suppress
from datetime import timedelta
from pathlib import Path
from typing import Any, get_args

import procrastinate
import structlog
from procrastinate.exceptions import ConnectorException
from procrastinate.jobs import Job
from procrastinate.middleware import AsyncCallNext
from procrastinate.worker import Worker as Runner

from grader.service.database import PATIENCE, Database
from grader.service.settings import Settings
from grader.service.tables import now
from grader.service.work.queue import Kind, wait_after
from grader.service.work.worker import TIDY_SECONDS, Worker, tidy
from sandboxes.choose import SandboxName

log = structlog.get_logger(__name__)


def work(database: Database, settings: Settings, sandbox: SandboxName, alive: Path | None) -> None:
    """Do jobs until a signal says stop, and then finish the one in hand."""
    address = database.url.set(drivername="postgresql").render_as_string(hide_password=False)
    connector = procrastinate.PsycopgConnector(
        conninfo=address, kwargs=PATIENCE, min_size=1, max_size=2, reconnect_timeout=5, timeout=10
    )
    app = procrastinate.App(connector=connector)
    with closing(Worker(database, settings, sandbox)) as worker:

        def run(context: procrastinate.JobContext, /, **arguments: Any) -> None:
            worker.run(context.job.task_name, arguments, context.job.attempts)

        for kind in get_args(Kind):
            app.task(name=kind, pass_context=True, retry=_Persistent())(run)
        asyncio.run(_work(app, database, settings.stalled_seconds, alive))


class _Persistent(procrastinate.BaseRetryStrategy):
    def get_retry_decision(
        self, *, exception: BaseException, job: Job
    ) -> procrastinate.RetryDecision:
        wait = timedelta(seconds=wait_after(exception, job.attempts))
        return procrastinate.RetryDecision(retry_at=now() + wait)


async def _work(
    app: procrastinate.App, database: Database, stalled: float, alive: Path | None
) -> None:
    stopping = asyncio.Event()
    for stop in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(stop, stopping.set)
    log.info("worker started")
    # Procrastinate gives up when it loses the database. The child and its corpus are kept.
    while not stopping.is_set():
        try:
            async with app.open_async():
                await _until_lost(app, database, stalled, alive, stopping)
        except Exception as error:
            log.warning("lost the database", cause=str(error.__cause__ or error))
            await asyncio.sleep(1)


async def _until_lost(
    app: procrastinate.App,
    database: Database,
    stalled: float,
    alive: Path | None,
    stopping: asyncio.Event,
) -> None:
    running = asyncio.create_task(
        app.run_worker_async(
            install_signal_handlers=False,
            delete_jobs="successful",
            fetch_job_polling_interval=1,
            update_heartbeat_interval=stalled / 6,
            stalled_worker_timeout=stalled,
            worker_middleware=[_stop_if_unrecorded],
        )
    )
    tasks = [
        running,
        asyncio.create_task(_look_after(app, database, stalled, alive)),
        asyncio.create_task(stopping.wait()),
    ]
    await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    for task in tasks:
        task.cancel()
    for outcome in await asyncio.gather(*tasks, return_exceptions=True):
        if isinstance(outcome, Exception):
            raise outcome


async def _stop_if_unrecorded(
    call_next: AsyncCallNext, _: procrastinate.JobContext, runner: Runner
) -> Any:
    """A job whose end could not be recorded stays ours while our heart beats, so start anew."""

    def check(task: asyncio.Task[Any]) -> None:
        if not task.cancelled() and task.exception():
            runner.stop()  # type: ignore[no-untyped-call]

    if task := asyncio.current_task():
        task.add_done_callback(check)
    return await call_next()


async def _look_after(
    app: procrastinate.App, database: Database, stalled: float, alive: Path | None
) -> None:
    """Put the jobs of workers whose heartbeat has stopped back on the queue."""
    began = tidy_at = time.monotonic()
    while True:
        jobs = await app.job_manager.get_stalled_jobs(seconds_since_heartbeat=stalled)
        # After an outage every heart seems to have stopped, so give them time to beat again.
        for job in jobs if time.monotonic() - began > stalled / 2 else ():
            log.warning("retrying a stalled job", job=job.task_name, **job.task_kwargs)
            with suppress(ConnectorException):  # another worker was quicker
                await app.job_manager.retry_job(job)
        if time.monotonic() >= tidy_at:
            tidy_at += TIDY_SECONDS
            await asyncio.to_thread(tidy, database)
        if alive:
            alive.touch()
        await asyncio.sleep(min(stalled / 3, 30))
