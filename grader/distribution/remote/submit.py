"""Handing in one student's work, and waiting for its report."""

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


def standing(client: ServiceClient, assignment: str) -> Any:
    return client.request("GET", f"/assignments/{quote(assignment, safe='')}")


def gather(client: ServiceClient, assignment: str, path: Path) -> Submission:
    """What `grader check` would grade. Nothing else in the folder leaves this machine."""
    return read_submission(path, standing(client, assignment)["files"])


def hand_in(client: ServiceClient, assignment: str, work: Submission) -> str:
    """The submission's id. The key keeps a repeated request from using a second attempt."""
    names = list(work.files)
    file = (names[0], work.files[names[0]])
    if len(names) > 1:
        file = ("submission.zip", make_zip(work.files.items()))
    accepted = client.request(
        "POST",
        f"/assignments/{quote(assignment, safe='')}/submissions",
        files={"file": file},
        headers={"Idempotency-Key": secrets.token_hex(16)},
    )
    return str(accepted["id"])


def await_report(client: ServiceClient, id: str) -> Report:
    wait = 0.2
    while not (report := client.request("GET", f"/submissions/{id}")["report"]):
        time.sleep(wait)
        wait = min(1.5 * wait, 5)
    return Report.model_validate(report)
