"""The service's client, for `grader submit` and `grader batch --server`. It needs no extra."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.assignment.model import Assignment
    from grader.report import Report
    from grader.submission import Submission

__all__ = ["grade_remotely"]


def grade_remotely(
    url: str, assignment: "Assignment", seed: int, submissions: Iterable["Submission"]
) -> Iterator["Report"]:
    """Have a service grade these, behind its students' work. Yields staff copies in any order.

    The staff token is taken from GRADER_TOKEN. Raises UsageError for a bad token or address, and
    ConnectionError if the service goes away and stays away.
    """
    from grader.remote.batch import grade_all

    return grade_all(url, assignment, seed, submissions)
