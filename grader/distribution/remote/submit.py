"""Submit one student's files to a service, and wait for the report."""

import secrets
import time
from pathlib import Path
from typing import Any
from urllib.parse import quote

from grader.core.archive import make_zip
from grader.core.report import Report
from grader.core.submission import Submission
from grader.distribution.remote.client import ServiceClient
from grader.intake.read import read_submission


def fetch_assignment(client: ServiceClient, assignment: str) -> Any:
    """Return the service's JSON for an assignment, with this student's score and attempts."""
    return client.request("GET", _make_assignment_path(assignment))


def read_files_to_submit(client: ServiceClient, assignment: str, path: Path) -> Submission:
    """Read the files that `grader check` would grade. No other file is sent to the service."""
    return read_submission(path, fetch_assignment(client, assignment)["files"])


def upload_submission(client: ServiceClient, assignment: str, submission: Submission) -> str:
    """Upload a submission, and return the id that the service gives it."""
    if len(submission.files) == 1:
        [upload] = submission.files.items()
    else:
        upload = ("submission.zip", make_zip(submission.files.items()))
    accepted = client.request(
        "POST",
        f"{_make_assignment_path(assignment)}/submissions",
        files={"file": upload},
        # With this key, a request that is retried does not use up a second attempt.
        headers={"Idempotency-Key": secrets.token_hex(16)},
    )
    return str(accepted["id"])


def wait_for_report(client: ServiceClient, submission_id: str) -> Report:
    """Poll the service until the submission has been graded, and return its report."""
    delay = 0.2
    while not (report := client.request("GET", f"/submissions/{submission_id}")["report"]):
        time.sleep(delay)
        delay = min(1.5 * delay, 5)
    return Report.model_validate(report)


def _make_assignment_path(assignment: str) -> str:
    return f"/assignments/{quote(assignment, safe='')}"
