"""Answering a push with a commit status."""

import time
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import quote

import httpx
import structlog
from sqlalchemy.orm import Session

from grader.core.report import as_number
from grader.service.database import Database
from grader.service.errors import RetryableError
from grader.service.settings import Forge, Settings
from grader.service.submissions import report_for
from grader.service.tables import Assignment, Submission
from grader.service.work.queue import Priority, enqueue

log = structlog.get_logger(__name__)

_MAX_ATTEMPTS = 12
_GITLAB_STATES = {"failure": "failed", "error": "failed"}


class _Status(NamedTuple):
    forge: Forge
    project: str
    commit: str
    assignment: str
    state: str
    """In GitHub's words."""
    description: str
    page: str


def plan_announcement(session: Session, submission: Submission) -> None:
    """Have the forge told how the submission stands by then."""
    enqueue(session, "announce", Priority.ANNOUNCEMENT, {"submission_id": submission.id})


def plan_refusal(session: Session, draft: Submission, assignment: Assignment, why: str) -> None:
    name, page = assignment.name, f"/assignments/{assignment.name}"
    status = draft.forge, draft.project, draft.commit, name, "error", f"Not graded. {why}", page
    enqueue(session, "announce", Priority.ANNOUNCEMENT, {"refusal": list(status)})


def announce(
    database: Database,
    settings: Settings,
    attempts: int,
    submission_id: int | None = None,
    refusal: list[str] | None = None,
) -> None:
    """Raises RetryableError, with the wait that the forge asks for, until it is time to give up."""
    if refusal:
        _post(settings, _Status._make(refusal), attempts)
        return
    # Looking again afterwards keeps a slow "pending" from having the last word.
    posted = None
    while (status := _current(database, submission_id)) != posted:
        _post(settings, posted := status, attempts)


def _current(database: Database, submission_id: int | None) -> _Status:
    with database.reading() as session:
        found = session.get_one(Submission, submission_id)
        report, name = report_for(session, found, reader=None), found.assignment.name
    if report is None:
        said = "pending", "Waiting to be graded"
    elif report.score is not None:
        score = f"{as_number(report.score)}/{as_number(report.max_score)} before any late penalty"
        said = "success" if report.passed else "failure", score
    elif report.status == "rejected":
        said = "failure", "It could not be graded. The report says why."
    else:
        said = "error", "The grader failed, not your code. No attempt was used."
    where = found.forge, found.project, found.commit
    return _Status._make((*where, name, *said, f"/submissions/{found.public_id}"))


def _post(settings: Settings, status: _Status, attempts: int) -> None:
    site, token = settings.forge_url(status.forge), settings.forge_token(status.forge)
    if not (site and token):
        log.warning("no commit status is set without the forge's address and token")
        return
    body = {
        "state": status.state,
        "context": f"grader/{status.assignment}",
        "description": status.description.encode("ascii", "replace").decode()[:140],
    }
    if settings.public_url:
        body["target_url"] = settings.public_url + status.page
    if status.forge == "github":
        api = "https://api.github.com" if site == "https://github.com" else f"{site}/api/v3"
        project = f"{api}/repos/{status.project}"
    else:
        project = f"{site}/api/v4/projects/{quote(status.project, safe='')}"
        body["state"] = _GITLAB_STATES.get(status.state, status.state)
    header = ("Authorization", f"Bearer {token}") if status.forge == "github" else None
    try:
        response = httpx.post(
            f"{project}/statuses/{status.commit}",
            json=body,
            headers=[header or ("PRIVATE-TOKEN", token)],
            timeout=10,
        )
    except httpx.HTTPError as error:
        cause, wait = f"The forge did not answer: {error}", _back_off(attempts)
    else:
        if response.is_success:
            return
        cause, wait = f"The forge answered {response.status_code}.", wait_for(response, attempts)
    if wait and attempts < _MAX_ATTEMPTS:
        raise RetryableError(cause, wait)
    log.error("gave up setting a commit status", cause=cause, project=status.project)


def _back_off(attempts: int, first: float = 2) -> float:
    return float(min(first * 2**attempts, 3600))


def wait_for(response: httpx.Response, attempts: int) -> float:
    """How long to wait before repeating a request that failed, or 0 if that would be no use."""
    code, headers = response.status_code, response.headers
    if code not in (403, 429):
        return _back_off(attempts) if code == 409 or code >= 500 else 0
    with suppress(KeyError, ValueError):
        return min(max(1, int(headers["retry-after"])), 86_400)
    with suppress(KeyError, ValueError):
        if headers["x-ratelimit-remaining"] == "0":
            return min(max(1, int(headers["x-ratelimit-reset"]) - time.time()), 86_400)
    return _back_off(attempts, first=60)
