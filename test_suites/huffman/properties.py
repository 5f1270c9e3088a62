"""What makes a tree or a code right, whichever way its ties were broken."""

import math
from collections.abc import Collection, Mapping
from typing import Any

from grader import fail
from reference.codes import find_prefix_pair, weighted_length
from reference.huffman import optimal_length
from test_suites.huffman.drawing import beside_optimal, number
from test_suites.huffman.rules import Rules


def leaves_of(tree: object) -> list[tuple[Any, str]]:
    """Each leaf of a student's tree with its path. Fails unless every inner node is a pair."""
    leaves = []
    level = [(tree, "")]
    for node, path in level:
        if isinstance(node, (str, int)):
            leaves.append((node, path))
        elif isinstance(node, (tuple, list)):
            if len(node) != 2:
                fail(
                    f"An inner node must be a pair, but one has {len(node)} parts: {node!a:.80}.",
                    expected="a tree of pairs, with symbols as leaves",
                )
            level += ((node[0], path + "0"), (node[1], path + "1"))
        else:
            missing = " Is a `return` missing?" if tree is None else ""
            fail(
                f"Wrong return type: a tree is a symbol or a pair, not {node!a:.80}.{missing}",
                expected="a tree of pairs, with symbols as leaves",
            )
    return leaves


def tree_code(tree: object, symbols: Collection[Any]) -> dict[Any, str]:
    """The code of a student's tree. Fails unless it is full, with each symbol once."""
    leaves = leaves_of(tree)
    code = dict(leaves)
    if len(code) < len(leaves):
        twice = next(symbol for symbol, path in leaves if code[symbol] != path)
        fail(f"{twice!a:.80} is a leaf more than once.", expected="each symbol once")
    require_symbols(code, symbols, "leaf")
    return code


def require_symbols(code: Mapping[Any, str], symbols: Collection[Any], what: str = "word") -> None:
    """Fails unless the code has exactly these symbols."""
    if len(code) == len(symbols) and all(map(code.__contains__, symbols)):
        return
    wanted = f"a {what} for each of {list(symbols)!a}"
    for symbol in (symbol for symbol in symbols if symbol not in code):
        fail(f"There is no {what} for {symbol!a}.", expected=wanted)
    extra = next(symbol for symbol in code if symbol not in symbols)
    fail(f"There is a {what} for {extra!a:.80}, which is not one of the symbols.", expected=wanted)


def require_bits(bits: str, what: str = "The answer") -> None:
    """Fails unless the string is made of 0 and 1."""
    if other := bits.strip("01"):
        fail(f"{what} must hold only 0 and 1, but has {other[0]!a}.", expected="only 0 and 1")


def require_codewords(code: Mapping[Any, str]) -> None:
    """Fails unless each word is one bit or more."""
    if all(code.values()) and not "".join(code.values()).strip("01"):
        return
    for symbol, word in code.items():
        require_bits(word, f"The word for {symbol!a:.80}")
        if not word:
            fail(f"The word for {symbol!a:.80} is empty.", expected="at least one bit in each word")


def require_prefix_free(code: Mapping[Any, str]) -> None:
    """Fails unless the words are bits, and none starts another."""
    require_codewords(code)
    if pair := find_prefix_pair(code):
        short, long = (f"{code[symbol]!a:.80}, the word for {symbol!a:.80}" for symbol in pair)
        fail(
            f"A decoder could not tell where a word ends: {short}, is the start of {long}.",
            expected="no word that starts another",
        )


def require_optimal(
    code: Mapping[Any, str], weights: Mapping[Any, float], length: float | None = None
) -> None:
    """Fails unless a code for these symbols is optimal. `length` is what it was seen to take."""
    best = optimal_length(weights)
    cost = weighted_length(code, weights) if length is None else length
    if cost == best or (isinstance(best, float) and math.isclose(cost, best, rel_tol=1e-9)):
        return
    drawable = code.keys() >= weights.keys() and not find_prefix_pair(code)
    drawable = drawable and not "".join(code.values()).strip("01")
    fail(
        f"Your code takes {number(cost)} bits, and an optimal one takes {number(best)}. "
        "Each symbol costs its weight times the length of its word.",
        expected=f"{number(best)} bits",
        actual=f"{number(cost)} bits",
        drawings=beside_optimal(code, weights)
        if drawable and weighted_length(code, weights) == cost
        else (),
    )


def require_one_symbol_tree(tree: object, symbol: object, rules: Rules) -> None:
    """Fails unless the tree for one symbol is its leaf or, where allowed, that and a dummy."""
    if tree == symbol:
        return
    if not rules.dummy_leaf:
        fail("The tree for one symbol is its leaf alone.", expected=ascii(symbol))
    children = tree if isinstance(tree, (tuple, list)) else ()
    if (
        len(children) != 2
        or symbol not in children
        or any(isinstance(c, (tuple, list)) for c in children)
    ):
        fail("The tree for one symbol is its leaf, alone or beside one dummy leaf.")


def require_one_symbol_code(code: Mapping[Any, str], symbol: object, rules: Rules) -> None:
    """Fails unless the only symbol's word is one bit or, where allowed, none."""
    if not (rules.dummy_leaf and symbol in code and len(code) == 2):
        require_symbols(code, [symbol])
    if code[symbol] not in ("0", "1") and not (rules.zero_bits and code[symbol] == ""):
        fail("A lone symbol gets a word of one bit.", expected=f"{ {symbol: '0'}!a}, or with '1'")
