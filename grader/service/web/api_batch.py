"""The API behind `grader batch --server`. Nothing here touches a student's history."""

from typing import Annotated

from fastapi import Form, Path, Query, UploadFile
from pydantic import Field
from sqlalchemy import select

from grader.assignment.fingerprint import versions
from grader.core.report import read_report
from grader.distribution.remote.payload import SubmissionPayload
from grader.service.assignments import store_bundle
from grader.service.errors import Refusal
from grader.service.tables import BatchItem, Bundle, Grading
from grader.service.web import views
from grader.service.web.api_staff import content_of
from grader.service.web.guard import Call, api_router
from grader.service.work.queue import Priority, enqueue

router = api_router("staff", "batch", public=False)  # both ends run the same release

_ID = "^[0-9a-f]{32,64}$"


@router.post("/batch/bundles")
def send_bundle(
    call: Call, built_in: Annotated[str, Form()] = "", folder: UploadFile | None = None
) -> views.Bundle:
    """Store an assignment's code without registering it."""
    id, description = store_bundle(call.database, built_in, content_of(folder))
    return views.Bundle(id=id, checksum=description.checksum, versions=versions())


@router.put("/batch/items/{id}", status_code=202)
def send_item(
    call: Call,
    id: Annotated[str, Path(pattern=_ID)],
    bundle: Annotated[str, Form(pattern=_ID)],
    parcel: UploadFile,
) -> views.BatchItem:
    """Queue one submission, unless that id is known already."""
    SubmissionPayload.unpack(packed := content_of(parcel))
    with call.database.writing() as session:
        # The lock makes a repeated request wait for the first.
        if not session.get(Bundle, bundle, with_for_update={"key_share": True}):
            raise Refusal(404, "There is no such bundle.")
        if not session.get(BatchItem, id):
            session.add(
                item := BatchItem(id=id, grading=Grading(), bundle_id=bundle, parcel=packed)
            )
            session.flush()
            enqueue(session, "grade", Priority.BULK, {"grading_id": item.grading_id})
    return views.BatchItem(id=id, report=None)


@router.get("/batch/items")
def read_items(
    call: Call, id: Annotated[list[Annotated[str, Field(pattern=_ID)]], Query(max_length=200)]
) -> list[views.BatchItem]:
    """Those that are known, each with its report once it has one."""
    known = select(BatchItem.id, Grading.report).join(Grading).where(BatchItem.id.in_(id))
    with call.database.reading() as session:
        rows = session.execute(known).all()
    return [views.BatchItem(id=i, report=read_report(text) if text else None) for i, text in rows]
