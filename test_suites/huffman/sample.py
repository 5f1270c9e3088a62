"""What the third tier draws. Each task takes the parts it needs, so one draw serves them all."""

from typing import TYPE_CHECKING, NamedTuple

from reference.huffman import Tree
from test_suites.huffman.rules import Rules

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


class Sample(NamedTuple):
    """All four have the same symbols, two or more, except that `message` may leave some out."""

    weights: dict[str, int]
    text: str
    """Has the weights as its counts if they are small, and else small counts made from them."""
    tree: Tree
    """Of any shape."""
    message: str


def samples(rules: Rules) -> "SearchStrategy[Sample]":
    """The strategy. Hypothesis is slow to import, and a stored corpus does not need it."""
    from test_suites.huffman import strategies

    return strategies.samples(rules)
