"""The properties of a correct tree or code, which hold however the student breaks ties.

Each `require_` function fails the running check, with a message for the student, if its property
does not hold.
"""

import math
from collections.abc import Collection, Mapping
from typing import Any

from grader import fail
from reference.codes import find_prefix_pair, weighted_length
from reference.huffman import optimal_length
from test_suites.huffman.drawing import draw_beside_optimal, format_bits
from test_suites.huffman.rules import Rules

_EXPECTED_TREE = "a tree whose inner nodes are pairs and whose leaves are symbols"


def read_tree_code(tree: object, symbols: Collection[Any]) -> dict[Any, str]:
    """Return the code of a student's tree. Fail unless each symbol is in exactly one leaf."""
    leaves = _list_leaves(tree)
    code = dict(leaves)
    if len(code) < len(leaves):
        repeated = next(symbol for symbol, path in leaves if code[symbol] != path)
        fail(
            f"The symbol {repeated!a:.80} is in more than one leaf of your tree.",
            expected="exactly one leaf for each symbol",
        )
    require_symbols(code, symbols, "leaf")
    return code


def _list_leaves(tree: object) -> list[tuple[Any, str]]:
    """Return each leaf of a student's tree with its path. Fail unless inner nodes are pairs."""
    leaves = []
    queue = [(tree, "")]
    for node, path in queue:  # The loop adds each node's children to the queue.
        if isinstance(node, (str, int)):
            leaves.append((node, path))
        elif isinstance(node, (tuple, list)):
            if len(node) != 2:
                fail(
                    "An inner node must have exactly 2 items (its left and right child), but "
                    f"this node has {len(node)}: {node!a:.80}.",
                    expected=_EXPECTED_TREE,
                )
            queue += ((node[0], path + "0"), (node[1], path + "1"))
        else:
            message = f"A tree must be a symbol or a pair of trees, but {node!a:.80} is neither."
            if tree is None:
                message += " Is a `return` missing?"
            fail(message, expected=_EXPECTED_TREE)
    return leaves


def require_symbols(
    code: Mapping[Any, str], symbols: Collection[Any], what: str = "codeword"
) -> None:
    """Fail unless the code has exactly these symbols. `what` names the thing that each one has."""
    if len(code) == len(symbols) and all(map(code.__contains__, symbols)):
        return
    expected = f"a {what} for each of {list(symbols)!a}"
    for symbol in symbols:
        if symbol not in code:
            fail(f"Your answer has no {what} for the symbol {symbol!a}.", expected=expected)
    extra = next(symbol for symbol in code if symbol not in symbols)
    fail(
        f"Your answer has a {what} for {extra!a:.80}, which is not a symbol of the input.",
        expected=expected,
    )


def require_bits(bits: str, what: str = "Your output") -> None:
    """Fail unless the string contains only 0 and 1. `what` names the string in the message."""
    if other := bits.strip("01"):
        fail(
            f"{what} must contain only the characters 0 and 1, but it contains {other[0]!a}.",
            expected="only the characters 0 and 1",
        )


def require_codewords(code: Mapping[Any, str]) -> None:
    """Fail unless each codeword is a string of at least one bit."""
    if all(code.values()) and _has_only_bits(code):
        return
    for symbol, codeword in code.items():
        name = f"The codeword for {symbol!a:.80}"
        require_bits(codeword, name)
        if not codeword:
            fail(f"{name} is empty.", expected="at least one bit in each codeword")


def require_prefix_free(code: Mapping[Any, str]) -> None:
    """Fail unless the codewords are bits, and no codeword is the start of another."""
    require_codewords(code)
    if pair := find_prefix_pair(code):
        short, long = (f"the codeword for {symbol!a:.80} ({code[symbol]!a:.80})" for symbol in pair)
        fail(
            f"A decoder cannot tell where a codeword ends, because {short} is the start of {long}.",
            expected="no codeword that is the start of another codeword",
        )


def require_optimal(
    code: Mapping[Any, str], weights: Mapping[Any, float], length: float | None = None
) -> None:
    """Fail unless the code is optimal for these weights.

    If the student's output has been measured, pass its `length` in bits. That length is then
    judged, and the code is only used to draw the tree.
    """
    best = optimal_length(weights)
    cost = weighted_length(code, weights) if length is None else length
    if cost == best or (isinstance(best, float) and math.isclose(cost, best, rel_tol=1e-9)):
        return
    is_tree = code.keys() >= weights.keys() and not find_prefix_pair(code) and _has_only_bits(code)
    explains_cost = is_tree and weighted_length(code, weights) == cost
    fail(
        f"Your answer uses {format_bits(cost)}, but an optimal code uses {format_bits(best)}. "
        "Each symbol costs its frequency times the length of its codeword.",
        expected=format_bits(best),
        actual=format_bits(cost),
        drawings=draw_beside_optimal(code, weights) if explains_cost else (),
    )


def require_one_symbol_tree(tree: object, symbol: object, rules: Rules) -> None:
    """Fail unless the tree is the symbol's leaf, with a dummy leaf only if the rules allow it."""
    if tree == symbol:
        return
    if not rules.dummy_leaf:
        fail(
            "When there is only one symbol, the tree must be a single leaf.", expected=ascii(symbol)
        )
    children = tree if isinstance(tree, (tuple, list)) else ()
    has_inner_node = any(isinstance(child, (tuple, list)) for child in children)
    if len(children) != 2 or symbol not in children or has_inner_node:
        fail(
            "When there is only one symbol, the tree must be a single leaf, or a pair of that "
            "leaf and one dummy leaf."
        )


def require_one_symbol_code(code: Mapping[Any, str], symbol: object, rules: Rules) -> None:
    """Fail unless the only symbol has a one-bit codeword, or an empty one if the rules allow it."""
    has_dummy = rules.dummy_leaf and symbol in code and len(code) == 2
    if not has_dummy:
        require_symbols(code, [symbol])
    if code[symbol] in ("0", "1") or (rules.zero_bits and code[symbol] == ""):
        return
    fail(
        "When there is only one symbol, its codeword must be one bit long.",
        expected=" or ".join(ascii({symbol: bit}) for bit in "01"),
    )


def _has_only_bits(code: Mapping[Any, str]) -> bool:
    return not "".join(code.values()).strip("01")
