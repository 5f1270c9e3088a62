"""Shannon-Fano coding.

Sort the symbols by weight, split them into two parts whose total weights are as close as possible,
and repeat for each part. Weights must be integers, so that ties are exact.
"""

from collections.abc import Mapping
from itertools import accumulate

from reference.huffman import Symbol, Tree, code_from_tree


def shannon_fano_tree(weights: Mapping[Symbol, int]) -> Tree:
    """Build a Shannon-Fano tree. Heavier symbols go left, and of two best splits the first wins."""
    if not weights:
        raise ValueError("a tree needs at least one symbol")

    def build(symbols: list[Symbol]) -> Tree:
        if len(symbols) == 1:
            return symbols[0]
        differences = _split_differences([weights[symbol] for symbol in symbols])
        split = differences.index(min(differences)) + 1
        return build(symbols[:split]), build(symbols[split:])

    return build(sorted(weights, key=weights.__getitem__, reverse=True))


def shannon_fano(weights: Mapping[Symbol, int]) -> dict[Symbol, str]:
    """Return the code of the tree that `shannon_fano_tree` builds."""
    return code_from_tree(shannon_fano_tree(weights))


def is_shannon_fano(code: Mapping[Symbol, str], weights: Mapping[Symbol, int]) -> bool:
    """Return whether Shannon-Fano coding can produce this code.

    The method leaves three choices open: the order of equal weights, which of two equally good
    splits to use, and which part gets bit 0. If there is only one symbol, it may have either bit.
    """
    if code.keys() != weights.keys():
        return False
    if len(code) == 1:
        return set(code.values()) <= {"0", "1"}
    return find_wrong_split(code, weights) is None


def find_wrong_split(code: Mapping[Symbol, str], weights: Mapping[Symbol, int]) -> str | None:
    """Return a shortest prefix after which the codewords do not follow Shannon-Fano, or None."""
    # Each group holds the symbols whose codewords start with one prefix, heaviest first.
    # The loop appends to the list, so it visits the groups in breadth-first order.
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
        sorted_weights = [weights[symbol] for symbol in symbols]
        differences = _split_differences(sorted_weights)
        is_best_split = any(
            [weights[symbol] for symbol in heavy + light] == sorted_weights
            and differences[len(heavy) - 1] == min(differences)
            for heavy, light in [(zeros, ones), (ones, zeros)]
        )
        if not is_best_split:
            return prefix
        groups += [(prefix + "0", zeros), (prefix + "1", ones)]
    return None


def _split_differences(weights: list[int]) -> list[int]:
    """Return the difference between the two parts' totals, for each place to split the list."""
    total = sum(weights)
    return [abs(left - (total - left)) for left in accumulate(weights[:-1])]
