"""Shorten long expected and actual values to the part around their first difference."""

from os.path import commonprefix
from typing import NamedTuple

from grader.core.report import Counterexample

_MAX_FULL_LENGTH = 300
_CONTEXT_BEFORE, _CONTEXT_AFTER = 50, 100


class Excerpt(NamedTuple):
    """The part of a value that is shown, and the number of characters cut from each end."""

    cut_before: int
    before: str
    marked: str | None
    """The first different character. It is "" if the value ends there, or None for no mark."""
    after: str
    cut_after: int


def make_excerpts(example: Counterexample) -> tuple[Excerpt, Excerpt]:
    """Return the same part of the expected value and of the actual value."""
    expected, actual = example.expected, example.actual
    # `differs_at` may be too small, because escaping a character moves the text after it.
    at = len(commonprefix([expected, actual]))  # noqa: RUF071 (these are not paths)
    should_mark = example.differs_at is not None and expected != actual
    if max(len(expected), len(actual)) <= _MAX_FULL_LENGTH:
        start, end = 0, _MAX_FULL_LENGTH
    else:
        start = max(0, at - _CONTEXT_BEFORE)
        end = at + (_CONTEXT_AFTER if should_mark else _MAX_FULL_LENGTH)

    def cut(value: str) -> Excerpt:
        cut_after = max(0, len(value) - end)
        if not should_mark:
            return Excerpt(start, value[start:end], None, "", cut_after)
        return Excerpt(start, value[start:at], value[at : at + 1], value[at + 1 : end], cut_after)

    return cut(expected), cut(actual)
