"""Gradescope's results.json. All of its text is marked as plain, since the default takes HTML."""

import json
import os
from typing import get_args

from grader.core.errors import UsageError
from grader.core.report import CheckResult, Report, as_number
from grader.reporting import escape_ci_commands, phrases
from grader.reporting.formats.registry import Visibility
from grader.reporting.formats.text.failures import explain_failure

VISIBILITY = "GRADER_HIDDEN_VISIBILITY"


def results_json(report: Report) -> str:
    visibility = os.environ.get(VISIBILITY) or "after_published"
    if visibility not in get_args(Visibility):
        raise UsageError(f"{VISIBILITY} must be one of: {', '.join(get_args(Visibility))}.")
    tests = [
        _test(check, report) | {"number": str(number)}
        for number, check in enumerate(report.checks, 1)
    ]
    for test, check in zip(tests, report.checks, strict=True):
        test["visibility"] = visibility if check.hidden else "visible"
    results = {
        "score": as_number(report.score) if report.score else 0,
        "execution_time": report.run.seconds,
        "output": "\n\n".join((_heading(report), *report.notes)),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "visibility": "visible",
        "stdout_visibility": "hidden",
        "extra_data": {"status": report.status, "versions": report.run.versions},
        "tests": tests if report.status == "graded" else _not_graded(report),
    }
    return escape_ci_commands.json(json.dumps(results, indent=2)) + "\n"


def _heading(report: Report) -> str:
    """Students see this at once, so it must not give away how the hidden checks went."""
    public = [check for check in report.checks if not check.hidden]
    if len(public) == len(report.checks):
        return phrases.describe_result(report)
    hidden = phrases.sum_points(check.max_score for check in report.checks if check.hidden)
    return f"Public checks: {phrases.fraction(public)}. Hidden checks are worth {hidden} more."


def _test(check: CheckResult, report: Report) -> dict[str, object]:
    return {
        "name": f"{check.task}: {phrases.title(check)}",
        "score": as_number(check.score),
        "max_score": as_number(check.max_score),
        "status": "passed" if check.status == "passed" else "failed",
        "output": "" if check.status == "passed" else explain_failure(check, report),
        "tags": [check.task],
        "extra_data": {"id": check.id},
    }


def _not_graded(report: Report) -> list[dict[str, object]]:
    """Gradescope insists on a score. A hidden test keeps it from showing one that is no grade."""
    if report.status == "rejected":
        return [{"name": "Not graded", "status": "failed", "output": "\n".join(report.notes)}]
    advice = "The 0 is a placeholder. Read the autograder's output, mend the cause and regrade."
    return [
        {"name": "NOT A GRADE: the grader failed", "status": "failed", "output": phrases.OUR_FAULT},
        {
            "name": "Staff: regrade this",
            "status": "failed",
            "output": advice,
            "visibility": "hidden",
        },
    ]
