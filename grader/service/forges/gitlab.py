"""Post a commit status to GitLab, where each status belongs to one pipeline of one branch.

By default GitLab chooses the commit's newest pipeline, on any branch. A result could then miss the
graded branch, and leave "pending" in an older pipeline for ever.
"""

from typing import Any

import httpx
from pydantic import BaseModel, TypeAdapter, ValidationError

_STATES = {"failure": "failed", "error": "failed"}


class _PostedStatus(BaseModel):
    """The only fields of an earlier status that the service reads."""

    status: str
    ref: str
    pipeline_id: int | None = None
    """Old versions of GitLab leave this out."""


def post_gitlab_status(
    project: httpx.Client, commit: str, body: dict[str, str], branch: str | None
) -> None:
    """Replace each earlier status of this name, and make sure that `branch` has the status.

    `project` is a client for the project's API, and `body` has GitHub's name for the state.
    Raises httpx.HTTPError if a request fails.
    """
    state = _STATES.get(body["state"], body["state"])
    earlier = _list_statuses(project, commit, body["context"])
    places: list[dict[str, Any]] = [
        status.model_dump(include={"ref", "pipeline_id"}, exclude_none=True)
        for status in earlier
        if state != "pending" or status.status != "pending"  # GitLab refuses to repeat "pending".
    ]
    if branch and all(status.ref != branch for status in earlier):
        places.insert(0, {"ref": branch})
    elif not earlier:
        places.append({})
    for place in places:
        project.post(f"statuses/{commit}", json=body | place | {"state": state}).raise_for_status()


def _list_statuses(project: httpx.Client, commit: str, name: str) -> list[_PostedStatus]:
    """Return the commit's latest status of this name in each pipeline that has one."""
    response = project.get(f"repository/commits/{commit}/statuses", params={"name": name})
    if response.status_code in (httpx.codes.FORBIDDEN, httpx.codes.NOT_FOUND):
        return []  # Reading statuses and posting them are separate permissions.
    response.raise_for_status()
    try:
        return TypeAdapter(list[_PostedStatus]).validate_json(response.content)
    except ValidationError:
        raise httpx.DecodingError("the reply is not a list of statuses") from None
