"""Expected and actual values, cut down to the stretch in which they part ways."""

from os.path import commonprefix
from typing import NamedTuple

from grader.core.report import Counterexample

_SHOWN_WHOLE = 300
_BEFORE, _AFTER = 50, 100


class Excerpt(NamedTuple):
    """Part of a value. `marked` is None if nothing is marked, and empty where the value ends."""

    cut_before: int
    before: str
    marked: str | None
    after: str
    cut_after: int


def excerpts(example: Counterexample) -> tuple[Excerpt, Excerpt]:
    """The same window on the expected and on the actual value."""
    expected, actual = example.expected, example.actual
    # Measured again, because escaping an unprintable character moves all that follows it.
    at = len(commonprefix([expected, actual]))  # noqa: RUF071 (these are not paths)
    mark = example.differs_at is not None and expected != actual
    if max(len(expected), len(actual)) <= _SHOWN_WHOLE:
        start, end = 0, _SHOWN_WHOLE
    else:
        start = max(0, at - _BEFORE)
        end = at + (_AFTER if mark else _SHOWN_WHOLE)

    def window(value: str) -> Excerpt:
        rest = max(0, len(value) - end)
        if not mark:
            return Excerpt(start, value[start:end], None, "", rest)
        return Excerpt(start, value[start:at], value[at : at + 1], value[at + 1 : end], rest)

    return window(expected), window(actual)
