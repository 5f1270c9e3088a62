"""Classroom 50's result.json. The runner names the class and the commit in the environment."""

import json
import os
from datetime import UTC, datetime
from decimal import Decimal

from grader.core.report import Report
from grader.reporting import escape_ci_commands, phrases
from grader.reporting.formats.text.failures import explain_failure


def result_json(report: Report) -> str:
    def given(variable: str, otherwise: str = "") -> str:
        return os.environ.get(variable) or otherwise

    rows = _rows(report)
    # Scores must be integers. Rounding would change the grade, so 2.5 of 10 becomes 25 of 100.
    scale = 1
    while any(points * scale % 1 for _, _, most, _ in rows for points in (most, report.max_score)):
        scale *= 10
    tests = [
        {
            "test-name": name,
            "passed": passed,
            "score": int(most * scale) * passed,
            "max-score": int(most * scale),
            "message": message,
        }
        for name, passed, most, message in rows
    ]
    now = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    result = {
        "schema": "classroom50/result/v1",
        "classroom": given("CLASSROOM"),
        "assignment": given("ASSIGNMENT", report.assignment),
        "assignment_type": given("ASSIGNMENT_TYPE", "individual"),
        "owner": given("OWNER", report.submission),
        "submission": given("SUBMISSION_TAG", f"submit/{report.submission}"),
        "commit": given("COMMIT_URL"),
        "release": given("RELEASE_URL"),
        "review": given("REVIEW_URL", given("COMMIT_URL")),
        "datetime": now,  # the runner puts the commit's date in its place
        "graded_at": now,
        "score": sum(int(most * scale) for _, passed, most, _ in rows if passed),
        "max-score": sum(int(most * scale) for _, _, most, _ in rows),
        "tests": tests,
    }
    return escape_ci_commands.json(json.dumps(result, indent=2)) + "\n"


def _rows(report: Report) -> list[tuple[str, bool, Decimal, str]]:
    """Each test's name, whether it passed, its worth and its message."""
    if report.status == "graded":
        return [
            (c.id, True, c.max_score, "")
            if c.status == "passed"
            else (c.id, False, c.max_score, explain_failure(c, report))
            for c in report.checks
        ]
    message = "\n".join((*report.notes, phrases.describe_result(report)))
    if report.status == "error":  # nothing out of nothing cannot be taken for a grade
        return [("NOT A GRADE: the grader failed", False, Decimal(0), message)]
    return [("submission", False, report.max_score, message)]
