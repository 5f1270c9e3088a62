"""Verify a webhook delivery, and turn a push into a submission."""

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
from grader.service.errors import (
    AuthenticationError,
    PermissionDeniedError,
    RateLimitError,
    describe_validation_error,
)
from grader.service.forges.statuses import queue_commit_status, queue_refusal_status
from grader.service.settings import Settings
from grader.service.submissions import accept_submission
from grader.service.tables import Assignment, Repository, Submission, User

_CommitId = Annotated[str, Field(pattern=r"^([0-9a-f]{40}|[0-9a-f]{64})$")]


class _Project(BaseModel):
    default_branch: str | None = None


class _PushEvent(BaseModel):
    """The only fields of a webhook's payload that the service reads."""

    ref: str
    before: _CommitId
    after: _CommitId
    repository: _Project = _Project()
    """GitHub's name for the project."""
    project: _Project = _Project()
    """GitLab's name for the project."""


def receive_push(
    database: Database,
    settings: Settings,
    repository_id: str,
    headers: Mapping[str, str],
    body: bytes,
    received_at: datetime,
) -> str:
    """Handle a webhook delivery, and return a sentence that says what happened to it.

    Only an unauthentic or malformed delivery raises an error, because a forge may disable a
    webhook that keeps failing.
    """
    with database.read_session() as session:
        repository = session.get(Repository, escape_unprintable(repository_id))
    if repository is None or not _is_authentic(repository, headers, body):
        raise AuthenticationError("No repository is registered with this address and secret.")
    if headers.get(f"x-{repository.forge}-event") not in ("push", "Push Hook"):
        return "The event was ignored, because it is not a push."
    push = _parse_push(body)
    branch = repository.branch or push.repository.default_branch or push.project.default_branch
    if push.ref != f"refs/heads/{branch}":
        return "The push was ignored, because it is not to the graded branch."
    if set(push.after) == {"0"}:
        return "The push was ignored, because it deleted the branch."
    draft = Submission(
        # The delivery's own id is not used as the key, because GitHub does not sign it.
        key=f"push {push.before} {push.after}",
        received_at=received_at,
        file_name=f"{push.after[:12]}.zip",
        forge=repository.forge,
        project=repository.project,
        commit=push.after,
    )
    with database.write_session() as session:
        user = session.get_one(User, repository.user_id)
        assignment = session.get_one(Assignment, repository.assignment_id)
        try:
            submission = accept_submission(session, settings, user, assignment, draft)
        except (PermissionDeniedError, RateLimitError) as error:
            queue_refusal_status(session, draft, assignment, str(error), branch)
            return f"The push was refused. {error}"
        if submission is not draft:
            return "The push was ignored, because it was received before."
        queue_commit_status(session, submission, branch)
    return "The push was accepted."


def _is_authentic(repository: Repository, headers: Mapping[str, str], body: bytes) -> bool:
    """Check GitHub's signature, GitLab's signature or GitLab's plain token."""
    secret = repository.secret
    if repository.forge == "github":
        expected = f"sha256={hmac.digest(secret.encode(), body, 'sha256').hex()}"
        return _constant_time_equal(headers.get("x-hub-signature-256", ""), expected)
    if secret.startswith("whsec_") and "webhook-signature" in headers:
        signed = f"{headers.get('webhook-id')}.{headers.get('webhook-timestamp')}.".encode() + body
        with suppress(ValueError):  # a secret that is not Base64 is a plain token
            key = base64.b64decode(secret.removeprefix("whsec_"), validate=True)
            expected = f"v1,{base64.b64encode(hmac.digest(key, signed, 'sha256')).decode()}"
            signatures = headers["webhook-signature"].split()
            return any(_constant_time_equal(signature, expected) for signature in signatures)
    return _constant_time_equal(headers.get("x-gitlab-token", ""), secret)


def _constant_time_equal(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(), expected.encode())


def _parse_push(body: bytes) -> _PushEvent:
    payload: str | bytes = body
    if body.startswith(b"payload="):  # GitHub's default content type is a form
        payload = parse_qs(body.decode(errors="replace")).get("payload", [""])[0]
    try:
        return _PushEvent.model_validate_json(payload)
    except ValidationError as error:
        cause = describe_validation_error(error.errors())
        raise UsageError(f"The payload is not a valid push event. {cause}") from None
