"""Test and measure codes. A code maps each symbol to its codeword, a string of 0 and 1."""

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise

from reference.huffman import Symbol, Weight


def weighted_length(code: Mapping[Symbol, str], weights: Mapping[Symbol, Weight]) -> Weight:
    """Return the number of bits needed to encode a text that has these symbol counts.

    The code may have more symbols than the weights. The extra symbols cost nothing.
    """
    return sum(weight * len(code[symbol]) for symbol, weight in weights.items())


def average_length(code: Mapping[Symbol, str], weights: Mapping[Symbol, float]) -> float:
    """Return the average number of bits per symbol."""
    return weighted_length(code, weights) / sum(weights.values())


def find_prefix_pair(code: Mapping[Symbol, str]) -> tuple[Symbol, Symbol] | None:
    """Return two symbols where the first one's codeword is a prefix of the second one's.

    Equal codewords count as such a pair. Return None if the code is prefix-free.
    """
    # In sorted order, a codeword comes just before the codewords that start with it,
    # so it is enough to compare neighbours.
    for first, second in pairwise(sorted(code, key=code.__getitem__)):
        if code[second].startswith(code[first]):
            return first, second
    return None


def is_prefix_free(code: Mapping[Symbol, str]) -> bool:
    """Return whether no symbol's codeword is a prefix of another symbol's codeword."""
    return find_prefix_pair(code) is None


def kraft_sum(code: Mapping[Symbol, str]) -> Fraction:
    """Return the sum of 2 ** -length over all the codewords.

    The sum is at most 1 for a uniquely decodable code, and exactly 1 for the code of a full tree.
    """
    return sum((Fraction(1, 2 ** len(codeword)) for codeword in code.values()), Fraction(0))


def entropy(weights: Mapping[Symbol, float]) -> float:
    """Return the entropy in bits: no uniquely decodable code has a smaller average length."""
    total = sum(weights.values())
    return math.fsum(
        weight / total * math.log2(total / weight) for weight in weights.values() if weight
    )
