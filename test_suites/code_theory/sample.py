"""What the third tier draws. Each task takes the parts it needs, so one draw serves them all."""

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


class Sample(NamedTuple):
    weights: dict[str, int]
    prefix_code: dict[str, str]
    """For the symbols of `weights`, in another order."""
    any_code: dict[str, str]
    """Its words all differ."""
    few_weights: dict[str, int]
    """Six at most, with many ties."""
    unicode_text: str
    corpus: str
    """In ASCII."""
    text: str
    """In the characters of `corpus`."""


def samples() -> "SearchStrategy[Sample]":
    """The strategy. Hypothesis is slow to import, and a stored corpus does not need it."""
    from test_suites.code_theory import strategies

    return strategies.samples
