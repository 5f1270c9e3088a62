"""The service's errors. `web/error_handlers.py` decides how each one appears in HTTP.

Input that is simply invalid raises a plain UsageError.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from grader.core.errors import UsageError
from grader.course.invalid_values import describe_invalid_value


class AuthenticationError(UsageError):
    """A token, cookie or webhook secret is missing or wrong."""


class PermissionDeniedError(UsageError):
    """The user is known, but may not do this."""


class NotFoundError(UsageError):
    """The thing does not exist, or this user may not know that it exists."""


class ConflictError(UsageError):
    """The request is valid, but the current state of the course does not allow it."""


class TooLargeError(UsageError):
    """An upload or a commit is over the size limit."""


class RateLimitError(UsageError):
    """The user has submitted too often, and must wait."""

    def __init__(self, message: str, retry_seconds: int) -> None:
        super().__init__(message)
        self.retry_seconds = retry_seconds


class RetryableError(Exception):
    """A job failed, but may succeed later. Students can see the message."""

    def __init__(self, message: str, retry_seconds: float = 1) -> None:
        super().__init__(message)
        self.retry_seconds = retry_seconds


def describe_validation_error(
    errors: Sequence[Mapping[str, Any]], labels: Mapping[str, str] | None = None
) -> str:
    """Describe the first of pydantic's errors, with the field's label or else its name."""
    first = errors[0]
    request_parts = ("body", "query", "path", "header")
    field = ".".join(str(part) for part in first["loc"] if part not in request_parts)
    if labels:
        field = labels.get(field, field)
    cause = describe_invalid_value(first)
    return f"{field}: {cause}" if field else cause
