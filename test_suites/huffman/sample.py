"""The generated value that the Huffman tasks share.

Each task takes the parts that it needs, so the values are generated once for all tasks. This module
is separate from `strategies` so that loading an assignment does not import Hypothesis.
"""

from typing import TYPE_CHECKING, NamedTuple

from reference.huffman import Tree
from test_suites.huffman.rules import Rules

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


class Sample(NamedTuple):
    """Weights, a text, a tree and a message over the same two or more symbols."""

    weights: dict[str, int]
    text: str
    """Its counts are the weights. If those are large, it has small counts derived from them."""
    tree: Tree
    """It can have any shape, so it is usually not optimal."""
    message: str
    """It may leave out some of the symbols."""


def samples(rules: Rules) -> "SearchStrategy[Sample]":
    """Return the strategy that generates samples."""
    # Hypothesis is slow to import, and it is not needed once the cases are cached.
    from test_suites.huffman import strategies

    return strategies.samples(rules)
