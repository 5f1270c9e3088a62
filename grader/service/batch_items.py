"""Queue the submissions of `grader batch --server`. They are not part of any student's history."""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.core.report import Report, read_report
from grader.distribution.remote.payload import SubmissionPayload
from grader.service.database import Database
from grader.service.errors import NotFoundError
from grader.service.job_queue import Priority, enqueue
from grader.service.tables import BatchItem, Bundle, Grading


def queue_batch_item(database: Database, item_id: str, bundle_id: str, payload: bytes) -> None:
    """Store a packed SubmissionPayload and queue its grading job, unless the id is known."""
    SubmissionPayload.unpack(payload)  # raises UsageError now, and not later in a worker
    with database.write_session() as session:
        # The lock makes a repeated request wait for the first one.
        if not session.get(Bundle, bundle_id, with_for_update={"key_share": True}):
            raise NotFoundError("There is no bundle with this id.")
        if session.get(BatchItem, item_id):
            return
        item = BatchItem(id=item_id, grading=Grading(), bundle_id=bundle_id, parcel=payload)
        session.add(item)
        session.flush()
        enqueue(session, "grade", Priority.BULK, {"grading_id": item.grading_id})


def load_batch_reports(session: Session, item_ids: Sequence[str]) -> dict[str, Report | None]:
    """Return the report of each known item by its id. An unfinished item has None."""
    query = select(BatchItem.id, Grading.report).join(Grading).where(BatchItem.id.in_(item_ids))
    rows = session.execute(query).all()
    return {item_id: read_report(stored) if stored else None for item_id, stored in rows}
