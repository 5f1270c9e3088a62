"""The API for everyone with a token. A student reaches only what is their own."""

from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Header, Query, Response, UploadFile
from sqlalchemy.orm import Session

from grader.service import submissions, tables
from grader.service.accounts import find_user
from grader.service.assignments import find_assignment, visible_assignments
from grader.service.errors import Refusal
from grader.service.standings import standing_of
from grader.service.web import views
from grader.service.web.guard import Call, api_router, too_large

router = api_router("members", "everyone")

_Whose = Annotated[str | None, Query(description="For staff: this student's.")]
FILE: dict[int | str, dict[str, Any]] = {200: {"content": {"application/octet-stream": {}}}}


def _subject(call: Call, session: Session, login: str | None) -> tables.User:
    if login in (None, call.user.login):
        return call.user
    if call.user.role != "staff":
        raise Refusal(403, "Only staff may look at someone else's work.")
    return find_user(session, login or "")


def download(name: str, content: str | bytes) -> Response:
    """Never shown by the browser, whatever it holds."""
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
    return Response(content, headers=headers, media_type="application/octet-stream")


@router.get("/me")
def read_me(call: Call) -> views.User:
    return views.User.of(call.user)


@router.get("/assignments")
def list_assignments(call: Call) -> list[views.Assignment]:
    with call.database.reading() as session:
        visible = visible_assignments(session, call.user)
        return [views.Assignment.of(standing_of(session, a, call.user)) for a in visible]


@router.get("/assignments/{name}")
def read_assignment(call: Call, name: str, user: _Whose = None) -> views.Assignment:
    with call.database.reading() as session:
        assignment = find_assignment(session, name, call.user)
        return views.Assignment.of(standing_of(session, assignment, _subject(call, session, user)))


@router.post("/assignments/{name}/submissions", status_code=202)
def submit(
    call: Call,
    name: str,
    file: list[UploadFile],
    idempotency_key: Annotated[str | None, Header(max_length=200)] = None,
) -> views.Submission:
    """Hand in an archive, or one or more files. The same key and files give the same submission."""
    received_at = tables.now()
    if sum(part.size or 0 for part in file) > call.settings.max_upload_bytes:
        raise too_large(call.settings.max_upload_bytes)
    files = [(part.filename or "", part.file.read()) for part in file]
    draft = submissions.uploaded(files, idempotency_key, received_at)
    with call.database.writing() as session:
        assignment = find_assignment(session, name, call.user)
        user = session.merge(call.user, load=False)
        accepted = submissions.accept(session, call.settings, user, assignment, draft)
        return views.Submission.of(accepted)


@router.get("/submissions")
def list_submissions(
    call: Call,
    assignment: str | None = None,
    user: _Whose = None,
    before: Annotated[str | None, Query(description="The last id of the page before.")] = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
) -> list[views.Submission]:
    """The newest first. Staff get everyone's."""
    with call.database.reading() as session:
        everyone = call.user.role == "staff" and user is None
        found = submissions.list_submissions(
            session,
            None if everyone else _subject(call, session, user),
            find_assignment(session, assignment, call.user) if assignment else None,
            submissions.find_submission(session, before, call.user) if before else None,
            limit,
        )
        return [views.Submission.of(submission) for submission in found]


@router.get("/submissions/{id}")
def read_submission(call: Call, id: str) -> views.SubmissionAndReport:
    with call.database.reading() as session:
        found = submissions.find_submission(session, id, call.user)
        report = submissions.report_for(session, found, call.user)
        return views.SubmissionAndReport.of(found, report=report)


@router.get("/submissions/{id}/file", response_class=Response, responses=FILE)
def read_file(call: Call, id: str) -> Response:
    """What was handed in."""
    with call.database.reading() as session:
        found = submissions.find_submission(session, id, call.user)
        if found.content is None:
            raise Refusal(404, "This commit has not been fetched.")
        return download(found.file_name, found.content)
