"""Turning a webhook's request into a submission."""

import base64
import hmac
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from typing import Annotated
from urllib.parse import parse_qs

from pydantic import BaseModel, Field, ValidationError

from grader.core.errors import UsageError
from grader.core.report import escape_unprintable
from grader.service.database import Database
from grader.service.errors import Refusal, explain
from grader.service.forges.statuses import plan_announcement, plan_refusal
from grader.service.settings import Settings
from grader.service.submissions import accept
from grader.service.tables import Assignment, Repository, Submission, User

_Commit = Annotated[str, Field(pattern=r"^([0-9a-f]{40}|[0-9a-f]{64})$")]


class _Project(BaseModel):
    default_branch: str | None = None


class _Push(BaseModel):
    """All that is read of a payload."""

    ref: str
    before: _Commit
    after: _Commit
    repository: _Project = _Project()
    project: _Project = _Project()


def receive_push(
    database: Database,
    settings: Settings,
    id: str,
    headers: Mapping[str, str],
    body: bytes,
    when: datetime,
) -> str:
    """What became of a delivery. Only a forged or malformed one raises: forges punish errors."""
    with database.reading() as session:
        repository = session.get(Repository, escape_unprintable(id))
    if repository is None or not _genuine(repository, headers, body):
        raise Refusal(401, "No repository is registered with this address and secret.")
    if headers.get(f"x-{repository.forge}-event") not in ("push", "Push Hook"):
        return "Ignored: not a push."
    push = _read(body)
    branch = repository.branch or push.repository.default_branch or push.project.default_branch
    if push.ref != f"refs/heads/{branch}":
        return "Ignored: not the branch that is graded."
    if not push.after.strip("0"):
        return "Ignored: the branch was deleted."
    draft = Submission(
        # Not the delivery's id, which no signature covers.
        key=f"push {push.before} {push.after}",
        received_at=when,
        file_name=f"{push.after[:12]}.zip",
        forge=repository.forge,
        project=repository.project,
        commit=push.after,
    )
    with database.writing() as session:
        user = session.get_one(User, repository.user_id)
        assignment = session.get_one(Assignment, repository.assignment_id)
        try:
            if accept(session, settings, user, assignment, draft) is not draft:
                return "Ignored: this push has been received before."
        except Refusal as refusal:
            plan_refusal(session, draft, assignment, str(refusal))
            return f"Refused: {refusal}"
        plan_announcement(session, draft)
    return "Accepted."


def _genuine(repository: Repository, headers: Mapping[str, str], body: bytes) -> bool:
    secret = repository.secret
    if repository.forge == "github":
        signature = hmac.digest(secret.encode(), body, "sha256").hex()
        return _same(headers.get("x-hub-signature-256", ""), f"sha256={signature}")
    if secret.startswith("whsec_") and "webhook-signature" in headers:
        signed = f"{headers.get('webhook-id')}.{headers.get('webhook-timestamp')}.".encode() + body
        with suppress(ValueError):
            key = base64.b64decode(secret.removeprefix("whsec_"), validate=True)
            expected = f"v1,{base64.b64encode(hmac.digest(key, signed, 'sha256')).decode()}"
            return any(_same(given, expected) for given in headers["webhook-signature"].split())
    return _same(headers.get("x-gitlab-token", ""), secret)


def _same(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(), expected.encode())


def _read(body: bytes) -> _Push:
    payload: str | bytes = body
    if body.startswith(b"payload="):  # GitHub's default content type is a form
        payload = parse_qs(body.decode(errors="replace")).get("payload", [""])[0]
    try:
        return _Push.model_validate_json(payload)
    except ValidationError as error:
        raise UsageError(f"This is not a push. {explain(error.errors())}") from None
