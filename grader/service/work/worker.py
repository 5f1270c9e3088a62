"""The jobs. Each may be run twice at once, or be cut off anywhere, and still has one outcome."""

import time
from dataclasses import dataclass, replace
from datetime import timedelta
from decimal import Decimal
from typing import Any

import structlog
from sqlalchemy import delete, select, update
from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from grader.core.errors import UsageError
from grader.core.report import Report, make_error_report, read_report
from grader.distribution.remote.payload import SubmissionPayload
from grader.service.database import Database
from grader.service.errors import RetryableError
from grader.service.forges.fetch import TooLarge, fetch
from grader.service.forges.statuses import announce, plan_announcement
from grader.service.settings import Settings
from grader.service.tables import (
    PENDING,
    Assignment,
    BatchItem,
    Bundle,
    Grading,
    Submission,
    Visit,
    now,
)
from grader.service.work.child import Child
from grader.service.work.orders import Code, Commit, Grade, Ready, Upload
from grader.service.work.queue import Priority, enqueue
from sandboxes.choose import SandboxName

log = structlog.get_logger(__name__)

MAX_STARTS = 3
TIDY_SECONDS = 3600
_OUTAGE_SECONDS = 120


@dataclass(frozen=True)
class _Start:
    number: int
    order: Grade
    max_score: Decimal
    version_id: int | None = None
    unfetched: Submission | None = None


class Worker:
    """Does one job at a time."""

    def __init__(self, database: Database, settings: Settings, sandbox: SandboxName) -> None:
        self._database, self._settings, self._sandbox = database, settings, sandbox
        self._child = Child()

    def close(self) -> None:
        self._child.close()

    def run(self, kind: str, arguments: dict[str, Any], attempts: int) -> None:
        """If this raises, the queue runs the job again later."""
        with structlog.contextvars.bound_contextvars(job=kind, **arguments):
            try:
                if kind == "grade":
                    self._grade(**arguments)
                elif kind == "regrade":
                    self._regrade(**arguments)
                else:
                    announce(self._database, self._settings, attempts, **arguments)
            except Exception as error:
                log.warning(
                    "retrying", cause=str(error), exc_info=not isinstance(error, RetryableError)
                )
                raise

    def _grade(self, grading_id: int) -> None:
        # The start is committed before anything is run, so it counts even if we are killed.
        with self._database.writing() as session:
            grading = session.get(Grading, grading_id, with_for_update=True)
            if grading is None or grading.status not in PENDING:
                return
            grading.status, grading.starts = "running", grading.starts + 1
            start = self._start(session, grading)
        try:
            if start.number > MAX_STARTS:
                raise RetryableError(f"Grading was begun {MAX_STARTS} times, and never finished.")
            stored = self._report(start)
        except RetryableError as setback:
            if start.number < MAX_STARTS:
                raise
            stored = _failure(start, str(setback))
        self._store(grading_id, start, stored)

    def _start(self, session: Session, grading: Grading) -> _Start:
        if (submission := grading.submission) is None:
            item = session.scalars(select(BatchItem).filter_by(grading_id=grading.id)).one()
            parcel = SubmissionPayload.unpack(item.parcel)
            read, code = parcel.submission, _code(session, item.bundle_id)
            order = Grade(code, parcel.seed, self._sandbox, parcel.assignment, read.id, Ready(read))
            return _Start(grading.starts, order, parcel.max_score)
        if submission.status == "queued":
            # Conditional, because another grading of it may be finishing.
            waiting = update(Submission).filter_by(id=submission.id, status="queued")
            session.execute(waiting.values(status="running"))
        version, content = submission.assignment.version, submission.content
        work = Commit(content or b"") if submission.commit else None
        order = Grade(
            _code(session, version.bundle_id),
            int(version.seed),
            self._sandbox,
            version.name,
            submission.user.login,
            work or Upload(submission.file_name, content or b""),
        )
        unfetched = submission if content is None else None
        return _Start(grading.starts, order, version.max_score, version.id, unfetched)

    def _report(self, start: _Start) -> str:
        order = start.order
        if start.unfetched:
            order = replace(order, work=self._fetch(start.unfetched))
        try:
            stored = self._child.ask(order, self._settings.job_seconds)
        except UsageError as error:
            log.error("assignment does not load", cause=str(error))
            raise RetryableError(
                "The assignment could not be loaded; see the grader's log."
            ) from None
        if start.number < MAX_STARTS and read_report(stored).status == "error":
            self._child.close()  # its sandbox may be what is broken
            raise RetryableError("The report says error.")
        return stored

    def _fetch(self, submission: Submission) -> Commit | Ready:
        """The commit is kept, so that a regrade does not depend on the forge."""
        assert submission.forge
        assert submission.project
        assert submission.commit
        try:
            content = fetch(self._settings, submission.forge, submission.project, submission.commit)
        except TooLarge as error:
            return Ready.rejection(str(error))
        with self._database.writing() as session:
            session.execute(update(Submission).filter_by(id=submission.id).values(content=content))
        return Commit(content)

    def _store(self, grading_id: int, start: _Start, stored: str) -> None:
        """Waits for a database that is away, since to raise would use up a start."""
        report, give_up = read_report(stored), time.monotonic() + _OUTAGE_SECONDS
        while True:
            try:
                with self._database.writing() as session:
                    _record(session, grading_id, start.version_id, report, stored)
                break
            except OperationalError:
                if time.monotonic() > give_up:
                    raise
                time.sleep(1)
        log.info("graded", status=report.status, seconds=report.run.seconds, start=start.number)

    def _regrade(self, assignment_id: int) -> None:
        with self._database.writing() as session:
            asked = session.get_one(Assignment, assignment_id).regrades_asked
            ours = Submission.assignment_id == assignment_id
            ids = set(session.scalars(select(Submission.id).where(ours)))
            # A grading takes the version that is current when it starts, so one that has not
            # started will do. The lock waits for any that is starting just now.
            queued = select(Grading.submission_id).join(Submission).with_for_update(of=Grading)
            ids -= set(session.scalars(queued.where(ours, Grading.status == "queued")))
        newest_first = sorted(ids, reverse=True)
        for first in range(0, len(ids), 500):
            with self._database.writing() as session:
                gradings = [Grading(submission_id=id) for id in newest_first[first : first + 500]]
                session.add_all(gradings)
                session.flush()
                enqueue(session, "grade", Priority.BULK, *({"grading_id": g.id} for g in gradings))
        with self._database.writing() as session:
            behind = Assignment.id == assignment_id, Assignment.regrades_queued < asked
            session.execute(update(Assignment).where(*behind).values(regrades_queued=asked))


def _code(session: Session, bundle_id: str) -> Code:
    columns = select(Bundle.id, Bundle.built_in, Bundle.content)
    return Code(*session.execute(columns.where(Bundle.id == bundle_id)).one())


def _failure(start: _Start, cause: str) -> str:
    order, note = start.order, f"{cause} This is not the student's fault."
    report = make_error_report(order.assignment, order.submission, start.max_score, note)
    return report.model_dump_json()


def _record(
    session: Session, grading_id: int, version_id: int | None, report: Report, stored: str
) -> None:
    """The first result of a grading is its only one."""
    grading = session.get(Grading, grading_id, with_for_update=True)
    if grading is None or grading.status not in PENDING:
        return
    grading.status, grading.report, grading.finished_at = report.status, stored, now()
    if grading.submission_id is None:
        return
    submission = session.get_one(
        Submission, grading.submission_id, with_for_update={"key_share": True}
    )
    # A fault of ours never replaces a verdict. Otherwise the later grading stands.
    standing = submission.status in ("graded", "rejected"), submission.grading_id or 0
    if (report.status != "error", grading.id) > standing:
        submission.grading_id, submission.version_id = grading.id, version_id
        news = (submission.status, submission.score) != (report.status, report.score)
        submission.status, submission.score = report.status, report.score
        submission.max_score = report.max_score
        if news and submission.commit:
            plan_announcement(session, submission)


def tidy(database: Database) -> None:
    """Remove visits that have ended, and batch items that nobody is waiting for any more."""
    with database.writing() as session:
        session.execute(delete(Visit).where(Visit.ends_at < now()))
        old = Grading.submission_id.is_(None), Grading.finished_at < now() - timedelta(days=1)
        session.execute(delete(Grading).where(*old))
