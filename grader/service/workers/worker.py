"""Run the jobs. A job has one outcome, even if it runs twice at once or is killed at any point."""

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
from grader.service.assignment_process.operations import (
    CommitArchive,
    GradeSubmission,
    ParsedSubmission,
    UploadedFile,
)
from grader.service.assignment_process.process import AssignmentProcess
from grader.service.assignments import read_bundle
from grader.service.database import Database
from grader.service.errors import RetryableError, TooLargeError
from grader.service.forges.fetch import fetch_commit
from grader.service.forges.statuses import queue_commit_status, send_commit_status
from grader.service.job_queue import Priority, enqueue
from grader.service.settings import Settings
from grader.service.tables import (
    PENDING,
    Assignment,
    BatchItem,
    Grading,
    LoginSession,
    Submission,
    utc_now,
)
from sandboxes.choose import SandboxName

log = structlog.get_logger(__name__)

CLEANUP_INTERVAL_SECONDS = 3600
_MAX_STARTS = 3
_MAX_OUTAGE_SECONDS = 120
_REGRADES_PER_TRANSACTION = 500


@dataclass(frozen=True)
class _GradingRun:
    """One start of a grading job, with everything that it needs from the database."""

    number: int
    """1 for the job's first start."""
    operation: GradeSubmission
    max_score: Decimal
    version_id: int | None = None
    """None for a batch item."""
    unfetched_push: Submission | None = None
    """The submission, if it is a commit that must be fetched first."""


class Worker:
    """Runs one job at a time."""

    def __init__(self, database: Database, settings: Settings, sandbox: SandboxName) -> None:
        self._database = database
        self._settings = settings
        self._sandbox = sandbox
        self._process = AssignmentProcess()

    def close(self) -> None:
        self._process.close()

    def run(self, kind: str, arguments: dict[str, Any], attempts: int) -> None:
        """Run a job. If this raises an exception, the queue runs the job again later."""
        with structlog.contextvars.bound_contextvars(job=kind, **arguments):
            try:
                if kind == "grade":
                    self._grade(**arguments)
                elif kind == "regrade":
                    self._regrade(**arguments)
                else:  # "announce"
                    send_commit_status(self._database, self._settings, attempts, **arguments)
            except Exception as error:
                is_unexpected = not isinstance(error, RetryableError)
                log.warning("retrying", cause=str(error), exc_info=is_unexpected)
                raise

    def _grade(self, grading_id: int) -> None:
        # The start is committed before any grading, so it counts even if this process is killed.
        with self._database.write_session() as session:
            grading = _lock_pending_grading(session, grading_id)
            if grading is None:
                return
            grading.status = "running"
            grading.starts += 1
            if grading.submission is None:
                run = self._prepare_batch_item(session, grading)
            else:
                run = self._prepare_submission(session, grading, grading.submission)
        try:
            report_json = self._make_report(run)
        except RetryableError as error:
            if run.number < _MAX_STARTS:
                raise
            report_json = _internal_error_report(run, str(error))
        self._save_report(grading_id, run, report_json)

    def _prepare_batch_item(self, session: Session, grading: Grading) -> _GradingRun:
        item = session.scalars(select(BatchItem).filter_by(grading_id=grading.id)).one()
        payload = SubmissionPayload.unpack(item.parcel)
        operation = GradeSubmission(
            bundle=read_bundle(session, item.bundle_id),
            seed=payload.seed,
            sandbox=self._sandbox,
            assignment_name=payload.assignment,
            submission_id=payload.submission.id,
            source=ParsedSubmission(payload.submission),
        )
        return _GradingRun(grading.starts, operation, payload.max_score)

    def _prepare_submission(
        self, session: Session, grading: Grading, submission: Submission
    ) -> _GradingRun:
        if submission.status == "queued":
            # The status is checked again in SQL, because another grading may be finishing now.
            still_queued = update(Submission).filter_by(id=submission.id, status="queued")
            session.execute(still_queued.values(status="running"))
        version = submission.assignment.version
        content = submission.content or b""
        operation = GradeSubmission(
            bundle=read_bundle(session, version.bundle_id),
            seed=int(version.seed),
            sandbox=self._sandbox,
            assignment_name=version.name,
            submission_id=submission.user.login,
            source=(
                CommitArchive(content)
                if submission.commit
                else UploadedFile(submission.file_name, content)
            ),
        )
        unfetched_push = submission if submission.content is None else None
        return _GradingRun(grading.starts, operation, version.max_score, version.id, unfetched_push)

    def _make_report(self, run: _GradingRun) -> str:
        """Return the report as JSON, or raise RetryableError."""
        if run.number > _MAX_STARTS:
            raise RetryableError(f"Grading started {_MAX_STARTS} times, but never finished.")
        operation = run.operation
        if run.unfetched_push:
            operation = replace(operation, source=self._fetch_push(run.unfetched_push))
        try:
            report_json = self._process.run(operation, self._settings.job_seconds)
        except UsageError as error:
            log.error("assignment does not load", cause=str(error))
            raise RetryableError(
                "The grader could not load the assignment. The service's log has the details."
            ) from None
        if run.number < _MAX_STARTS and read_report(report_json).status == "error":
            self._process.close()  # its sandbox may be the cause, so the next start gets a new one
            raise RetryableError("Grading ended with an internal error.")
        return report_json

    def _fetch_push(self, submission: Submission) -> CommitArchive | ParsedSubmission:
        """Fetch the pushed commit and store it, so that a regrade does not need the forge."""
        assert submission.forge
        assert submission.project
        assert submission.commit
        try:
            content = fetch_commit(
                self._settings, submission.forge, submission.project, submission.commit
            )
        except TooLargeError as error:
            return ParsedSubmission.reject(str(error))
        with self._database.write_session() as session:
            session.execute(update(Submission).filter_by(id=submission.id).values(content=content))
        return CommitArchive(content)

    def _save_report(self, grading_id: int, run: _GradingRun, report_json: str) -> None:
        """Store the report. Wait out a database outage, because failing would use up a start."""
        report = read_report(report_json)
        deadline = time.monotonic() + _MAX_OUTAGE_SECONDS
        while True:
            try:
                with self._database.write_session() as session:
                    _record_result(session, grading_id, run.version_id, report, report_json)
                break
            except OperationalError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(1)
        log.info("graded", status=report.status, seconds=report.run.seconds, start=run.number)

    def _regrade(self, assignment_id: int) -> None:
        """Queue a new grading of each of the assignment's submissions, newest first."""
        with self._database.write_session() as session:
            regrades_asked = session.get_one(Assignment, assignment_id).regrades_asked
            ids = sorted(_submissions_to_regrade(session, assignment_id), reverse=True)
        for offset in range(0, len(ids), _REGRADES_PER_TRANSACTION):
            chunk = ids[offset : offset + _REGRADES_PER_TRANSACTION]
            with self._database.write_session() as session:
                gradings = [Grading(submission_id=submission_id) for submission_id in chunk]
                session.add_all(gradings)
                session.flush()
                jobs = [{"grading_id": grading.id} for grading in gradings]
                enqueue(session, "grade", Priority.BULK, *jobs)
        with self._database.write_session() as session:
            session.execute(
                update(Assignment)
                .where(Assignment.id == assignment_id, Assignment.regrades_queued < regrades_asked)
                .values(regrades_queued=regrades_asked)
            )


def _submissions_to_regrade(session: Session, assignment_id: int) -> set[int]:
    """Return the ids of the assignment's submissions that have no grading in the queue.

    A grading uses the version that is current when it starts, so a queued one needs no repeat.
    """
    in_assignment = Submission.assignment_id == assignment_id
    all_ids = set(session.scalars(select(Submission.id).where(in_assignment)))
    queued_ids = session.scalars(
        select(Grading.submission_id)
        .join(Submission)
        .where(in_assignment, Grading.status == "queued")
        .with_for_update(of=Grading)  # waits for any grading that is starting right now
    )
    return all_ids.difference(queued_ids)


def _lock_pending_grading(session: Session, grading_id: int) -> Grading | None:
    """Lock and return the grading. Return None if it has a result already, or was deleted."""
    grading = session.get(Grading, grading_id, with_for_update=True)
    return grading if grading and grading.status in PENDING else None


def _internal_error_report(run: _GradingRun, cause: str) -> str:
    note = f"{cause} This is an internal error. It is not the student's fault."
    operation = run.operation
    report = make_error_report(
        operation.assignment_name, operation.submission_id, run.max_score, note
    )
    return report.model_dump_json()


def _record_result(
    session: Session, grading_id: int, version_id: int | None, report: Report, report_json: str
) -> None:
    """Store a grading's first result, and ignore any later one."""
    grading = _lock_pending_grading(session, grading_id)
    if grading is None:
        return
    grading.status = report.status
    grading.report = report_json
    grading.finished_at = utc_now()
    if grading.submission_id is None:
        return
    submission = session.get_one(
        Submission, grading.submission_id, with_for_update={"key_share": True}
    )
    if not _replaces_current_result(grading, submission):
        return
    has_changed = (submission.status, submission.score) != (report.status, report.score)
    submission.grading_id = grading.id
    submission.version_id = version_id
    submission.status = report.status
    submission.score = report.score
    submission.max_score = report.max_score
    if has_changed and submission.commit:
        queue_commit_status(session, submission)


def _replaces_current_result(grading: Grading, submission: Submission) -> bool:
    """A verdict always wins over an internal error. Otherwise the later grading wins."""
    is_verdict = grading.status != "error"
    has_verdict = submission.status in ("graded", "rejected")
    if is_verdict != has_verdict:
        return is_verdict
    return grading.id > (submission.grading_id or 0)


def delete_expired_rows(database: Database) -> None:
    """Delete expired login sessions, and batch items that were graded more than a day ago."""
    now = utc_now()
    with database.write_session() as session:
        session.execute(delete(LoginSession).where(LoginSession.ends_at < now))
        session.execute(
            delete(Grading)
            .where(Grading.submission_id.is_(None))
            .where(Grading.finished_at < now - timedelta(days=1))
        )
