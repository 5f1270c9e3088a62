"""How a check says that an answer is wrong."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NoReturn

from grader.assignment.check_api.values import ordered_like, to_literal, values_equal

if TYPE_CHECKING:
    from grader.core.report import Drawing

WRONG = "The answer is wrong."


class Failure(AssertionError):
    """The student's answer is wrong. Any other exception in a check is a fault of the check's."""

    def __init__(
        self,
        message: str,
        expected: str | None = None,
        actual: str | None = None,
        drawings: "Sequence[Drawing]" = (),
        comparable: bool = False,
    ) -> None:
        super().__init__(message)
        self.message, self.expected, self.actual = message, expected, actual
        self.drawings = drawings
        self.comparable = comparable
        """Whether to mark the first difference between `expected` and `actual`."""

    @classmethod
    def of(cls, error: AssertionError) -> "Failure":
        """A plain `assert` fails a check too."""
        return error if isinstance(error, Failure) else cls(str(error) or WRONG)


def fail(
    message: str,
    *,
    expected: str | None = None,
    actual: str | None = None,
    drawings: "Sequence[Drawing]" = (),
) -> NoReturn:
    """Fail the check. `expected` and `actual` are words for the student.

    They default to the model's answer and to the student's.
    """
    __tracebackhide__ = True
    raise Failure(message, expected, actual, drawings)


def expect(actual: object, *, equals: object, message: str = WRONG) -> None:
    """Fail the check unless the values are equal, and show both with the first difference marked.

    A list equals a tuple with the same items. Floats may differ by one part in 10**9.
    """
    __tracebackhide__ = True
    if not values_equal(actual, equals):
        shown = to_literal(ordered_like(actual, equals))
        raise Failure(message, to_literal(equals), shown, comparable=True)
