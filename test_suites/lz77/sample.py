"""What the third tier draws. Each task takes the parts it needs, so one draw serves them all."""

from typing import TYPE_CHECKING, NamedTuple

from reference.lz77 import Token

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


class Sample(NamedTuple):
    tokens: list[Token]
    """Each match starts within the text so far."""
    far_tokens: list[Token]
    """The same, but the matches go back any distance."""
    text: str
    """The start of what `tokens` spell."""
    window: int
    longest: int


def samples() -> "SearchStrategy[Sample]":
    """The strategy. Hypothesis is slow to import, and a stored corpus does not need it."""
    from test_suites.lz77 import strategies

    return strategies.samples
