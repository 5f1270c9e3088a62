"""The strategy that all Huffman tasks share, so that its values are generated only once.

Tasks import this module and not `strategies`, because Hypothesis is slow to import and is not
needed once the cases are in the cache.
"""

from typing import TYPE_CHECKING

from test_suites.huffman.rules import Rules

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

    from test_suites.huffman.strategies import Sample


def samples(rules: Rules) -> "SearchStrategy[Sample]":
    """Return the strategy that generates samples. Each task takes the parts that it needs."""
    from test_suites.huffman import strategies

    return strategies.samples(rules)
