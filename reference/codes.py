"""Properties and measures of a code: a mapping from symbols to words of 0 and 1."""

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise

from reference.huffman import Symbol, Weight


def weighted_length(code: Mapping[Symbol, str], weights: Mapping[Symbol, Weight]) -> Weight:
    """The bits that a text with these counts takes. Words of other symbols cost nothing."""
    return sum(weight * len(code[symbol]) for symbol, weight in weights.items())


def average_length(code: Mapping[Symbol, str], weights: Mapping[Symbol, float]) -> float:
    """The bits per symbol."""
    return weighted_length(code, weights) / sum(weights.values())


def find_prefix_pair(code: Mapping[Symbol, str]) -> tuple[Symbol, Symbol] | None:
    """Two symbols of which the first's word starts, or equals, the second's; None if none do.

    In dictionary order a word is followed at once by its extensions, so neighbours are enough.
    """
    for first, second in pairwise(sorted(code, key=code.__getitem__)):
        if code[second].startswith(code[first]):
            return first, second
    return None


def is_prefix_free(code: Mapping[Symbol, str]) -> bool:
    """Whether no symbol's word starts another symbol's word."""
    return find_prefix_pair(code) is None


def kraft_sum(code: Mapping[Symbol, str]) -> Fraction:
    """The sum of 2 ** -length: at most 1 for a decodable code, exactly 1 for a full tree."""
    return sum((Fraction(1, 2 ** len(word)) for word in code.values()), Fraction(0))


def entropy(weights: Mapping[Symbol, float]) -> float:
    """Shannon's lower bound on the bits per symbol of any decodable code."""
    total = sum(weights.values())
    return math.fsum(
        weight / total * math.log2(total / weight) for weight in weights.values() if weight
    )
