"""What the service refuses, and what it will try again."""

from typing import Any

from grader.core.errors import UsageError


class Refusal(UsageError):
    """A request that is understood and not granted. Any other UsageError is answered with 422."""

    def __init__(self, status: int, message: str, retry_after: int | None = None) -> None:
        super().__init__(message)
        self.status, self.retry_after = status, retry_after


class RetryableError(Exception):
    """A job met a fault that may pass. Students can read the message."""

    def __init__(self, message: str, wait: float = 1) -> None:
        super().__init__(message)
        self.wait = wait


def explain(faults: list[Any]) -> str:
    """The first of pydantic's complaints, as a sentence that names the field."""
    places = ("body", "query", "path", "header")
    field = ".".join(str(part) for part in faults[0]["loc"] if part not in places)
    cause = faults[0]["msg"].removeprefix("Value error, ")
    sentence = f"{field}: {cause}" if field else cause
    return sentence if sentence.endswith((".", "?")) else f"{sentence}."
