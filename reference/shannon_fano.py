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

    def fits(symbols: list[Symbol], depth: int) -> bool:
        """Judge the symbols, heaviest first, whose words agree on their first `depth` bits."""
        if len(symbols) == 1:
            return len(code[symbols[0]]) == depth
        zeros = [symbol for symbol in symbols if code[symbol][depth : depth + 1] == "0"]
        ones = [symbol for symbol in symbols if code[symbol][depth : depth + 1] == "1"]
        if not zeros or not ones:
            return False
        ordered = [weights[symbol] for symbol in symbols]
        gaps = _gaps(ordered)
        cut_well = any(
            [weights[symbol] for symbol in heavy + light] == ordered
            and gaps[len(heavy) - 1] == min(gaps)
            for heavy, light in [(zeros, ones), (ones, zeros)]
        )
        return cut_well and fits(zeros, depth + 1) and fits(ones, depth + 1)

    if code.keys() != weights.keys():
        return False
    if len(code) == 1:
        return set(code.values()) <= {"0", "1"}
    return fits(sorted(weights, key=weights.__getitem__, reverse=True), 0)


def _gaps(weights: list[int]) -> list[int]:
    """How far apart the two halves are, for a cut after each weight but the last."""
    total = sum(weights)
    return [abs(total - 2 * head) for head in accumulate(weights[:-1])]
