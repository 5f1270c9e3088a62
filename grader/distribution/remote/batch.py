"""Keeping a service supplied with a class's submissions, and collecting the reports."""

import logging
import os
import secrets
import time
from collections.abc import Iterable, Iterator
from itertools import islice

from grader.assignment.fingerprint import versions
from grader.assignment.model import Assignment
from grader.core.errors import UsageError
from grader.core.report import Report
from grader.core.submission import Submission
from grader.distribution.remote.bundle import compute_checksum, pack
from grader.distribution.remote.client import TOKEN, ServiceClient
from grader.distribution.remote.payload import SubmissionPayload

log = logging.getLogger(__name__)

MAX_IN_FLIGHT = 64
_POLL_SECONDS = 0.25
_WORRY_SECONDS = 120


def grade_remotely(
    url: str, assignment: Assignment, seed: int, submissions: Iterable[Submission]
) -> Iterator[Report]:
    """Have a service grade these, behind its students' work. Yields staff copies in any order.

    The staff token is taken from GRADER_TOKEN. Raises UsageError for a bad token or address, and
    ConnectionError if the service goes away and stays away.
    """
    with ServiceClient(url, os.environ.get(TOKEN, "")) as client:
        bundle = _send_assignment(client, assignment)
        unsent, waiting = iter(submissions), set[str]()
        last_news = time.monotonic()
        while True:
            for submission in islice(unsent, MAX_IN_FLIGHT - len(waiting)):
                # The id is ours, so a request that is repeated adds nothing.
                waiting.add(id := secrets.token_hex(16))
                parcel = SubmissionPayload(assignment.name, seed, assignment.max_score, submission)
                form = {"bundle": bundle}
                client.request(
                    "PUT", f"/batch/items/{id}", data=form, files={"parcel": parcel.pack()}
                )
            if not waiting:
                return
            items = client.request("GET", "/batch/items", params={"id": sorted(waiting)})
            if len(items) < len(waiting):
                raise ConnectionError(f"{client.url} has lost this batch. Run it again to resume.")
            for item in (item for item in items if item["report"]):
                waiting.remove(item["id"])
                yield Report.model_validate(item["report"])
                last_news = time.monotonic()
            if time.monotonic() - last_news > _WORRY_SECONDS:
                log.warning("Still waiting. Students' work goes first; is a worker running?")
                last_news = time.monotonic()
            if len(waiting) == len(items):
                time.sleep(_POLL_SECONDS)


def _send_assignment(client: ServiceClient, assignment: Assignment) -> str:
    if client.request("GET", "/me")["role"] != "staff":
        raise UsageError(f"{TOKEN} is a student's token, and a batch needs a staff token.")
    if assignment.layers[-1].package:
        stored = client.request(
            "POST", "/batch/bundles", data={"built_in": assignment.name_or_path}
        )
    else:
        stored = client.request("POST", "/batch/bundles", files={"folder": pack(assignment)})
    if stored["checksum"] != compute_checksum(assignment):
        raise UsageError(
            f"{client.url} reads the assignment differently, so its grades could differ. It runs "
            f"{stored['versions']}, and this is {versions()}. Install the same release on both."
        )
    return str(stored["id"])
