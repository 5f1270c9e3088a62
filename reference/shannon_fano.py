"""Shannon-Fano coding: sort by weight, cut where the halves are closest, and repeat.

Weights are whole numbers, so that "equally close" is exact.
"""

from collections.abc import Mapping
from itertools import accumulate

from reference.huffman import Symbol, Tree, code_from_tree


def shannon_fano_tree(weights: Mapping[Symbol, int]) -> Tree:
    """One Shannon-Fano tree: the heavy symbols go left, and the first closest cut is taken."""
    if not weights:
        raise ValueError("a tree needs at least one symbol")

    def split(symbols: list[Symbol]) -> Tree:
        if len(symbols) == 1:
            return symbols[0]
        gaps = _gaps([weights[symbol] for symbol in symbols])
        cut = gaps.index(min(gaps)) + 1
        return split(symbols[:cut]), split(symbols[cut:])

    return split(sorted(weights, key=weights.__getitem__, reverse=True))


def shannon_fano(weights: Mapping[Symbol, int]) -> dict[Symbol, str]:
    """The code of `shannon_fano_tree`."""
    return code_from_tree(shannon_fano_tree(weights))


def is_shannon_fano(code: Mapping[Symbol, str], weights: Mapping[Symbol, int]) -> bool:
    """Whether some choice at each tie gives this code. A lone symbol takes either one-bit word.

    The choices: the order of equal weights, which of two equally close cuts, and which half is 0.
    """
    if code.keys() != weights.keys():
        return False
    if len(code) == 1:
        return set(code.values()) <= {"0", "1"}
    return first_departure(code, weights) is None


def first_departure(code: Mapping[Symbol, str], weights: Mapping[Symbol, int]) -> str | None:
    """The shortest prefix after which the words do not go on as Shannon-Fano's do, if any."""
    groups = [("", sorted(weights, key=weights.__getitem__, reverse=True))]
    for prefix, symbols in groups:
        if len(symbols) == 1:
            if code[symbols[0]] != prefix:
                return prefix
            continue
        zeros = [symbol for symbol in symbols if code[symbol].startswith(prefix + "0")]
        ones = [symbol for symbol in symbols if code[symbol].startswith(prefix + "1")]
        if not zeros or not ones:
            return prefix
        ordered = [weights[symbol] for symbol in symbols]
        gaps = _gaps(ordered)
        if not any(
            [weights[symbol] for symbol in heavy + light] == ordered
            and gaps[len(heavy) - 1] == min(gaps)
            for heavy, light in [(zeros, ones), (ones, zeros)]
        ):
            return prefix
        groups += [(prefix + "0", zeros), (prefix + "1", ones)]
    return None


def _gaps(weights: list[int]) -> list[int]:
    """How far apart the two halves are, for a cut after each weight but the last."""
    total = sum(weights)
    return [abs(total - 2 * head) for head in accumulate(weights[:-1])]
