"""The queue on SQLite: threads of the one process that holds the data folder's lock.

A job's row stays until the job is done, and which jobs are in hand is known only in memory. So
whatever a killed process was doing is simply taken up at the next start.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import timedelta

import structlog
from sqlalchemy import delete, select, update

from grader.service.database import Database
from grader.service.settings import Settings
from grader.service.tables import LocalJob, now
from grader.service.work.queue import wait_after
from grader.service.work.worker import TIDY_SECONDS, Worker, tidy
from sandboxes.choose import SandboxName

log = structlog.get_logger(__name__)


@contextmanager
def local_workers(
    database: Database, settings: Settings, sandbox: SandboxName, count: int
) -> Iterator[None]:
    """Jobs are done until the context ends, which waits for those in hand."""
    queue = _Queue(database)
    workers = [Worker(database, settings, sandbox) for _ in range(count)]
    threads = [threading.Thread(target=queue.serve, args=(worker,)) for worker in workers]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        queue.stopping.set()
        database.written.set()
        for thread in threads:
            thread.join()


class _Queue:
    def __init__(self, database: Database) -> None:
        self.stopping = threading.Event()
        self._database = database
        self._taking = threading.Lock()
        self._in_hand: set[int] = set()
        self._tidy_at = time.monotonic()

    def serve(self, worker: Worker) -> None:
        with closing(worker):
            while not self.stopping.is_set():
                try:
                    if job := self._take():
                        self._do(worker, job)
                except Exception:
                    log.exception("the queue failed")  # a full disk, say, which may pass
                    self.stopping.wait(5)

    def _take(self) -> LocalJob | None:
        with self._taking:
            if time.monotonic() >= self._tidy_at:
                self._tidy_at = time.monotonic() + TIDY_SECONDS
                tidy(self._database)
            if self.stopping.is_set():
                return None
            self._database.written.clear()
            free = LocalJob.not_before <= now(), LocalJob.id.not_in(self._in_hand.copy())
            first = select(LocalJob).where(*free).order_by(LocalJob.priority.desc(), LocalJob.id)
            with self._database.reading() as session:
                job = session.scalar(first.limit(1))
            if job:
                self._in_hand.add(job.id)
            else:
                self._database.written.wait(1)
            return job

    def _do(self, worker: Worker, job: LocalJob) -> None:
        try:
            try:
                worker.run(job.kind, job.arguments, job.attempts)
            except Exception as error:
                later = now() + timedelta(seconds=wait_after(error, job.attempts))
                again = update(LocalJob).values(not_before=later, attempts=job.attempts + 1)
                with self._database.writing() as session:
                    session.execute(again.filter_by(id=job.id))
            else:
                with self._database.writing() as session:
                    session.execute(delete(LocalJob).filter_by(id=job.id))
        finally:
            self._in_hand.discard(job.id)
