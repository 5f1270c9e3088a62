"""Phrases that several formats share."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from grader.core.report import CheckResult, Report, as_number

OUR_FAULT = (
    "Not graded, through a fault of the grader's and not of yours. This is not a grade. "
    "Try again, and tell the course staff if it happens again."
)
REJECTED = "Not graded: what was handed in cannot be used. Mend that, and try again."


def listed(names: Sequence[str]) -> str:
    """`a, b and c`."""
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def sum_points(points: Iterable[Decimal]) -> int | float:
    return as_number(sum(points, Decimal(0)))


def fraction(checks: Sequence[CheckResult]) -> str:
    return f"{sum_points(c.score for c in checks)}/{sum_points(c.max_score for c in checks)}"


def describe_result(report: Report) -> str:
    """The score, or why there is none."""
    if report.score is None:
        return OUR_FAULT if report.status == "error" else REJECTED
    return f"Score: {as_number(report.score)}/{as_number(report.max_score)}"


def title(check: CheckResult) -> str:
    return check.title or check.id


def short_name(id: str, task: str) -> str:
    """A check's name within its task."""
    return id.removeprefix(f"{task}.")
