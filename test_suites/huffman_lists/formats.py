"""Convert between this assignment's lists and the reference solution's dicts and tuples."""

from collections.abc import Mapping, Sequence
from typing import Any

from grader import fail
from reference.huffman import Tree, code_from_tree

_EXPECTED_LIST = "a flat list such as ['a', '0', 'b', '1']"


def to_lists(tree: Tree) -> Any:
    """Return a tree of tuples as a tree of lists."""
    return [to_lists(child) for child in tree] if isinstance(tree, tuple) else tree


def to_tuples(tree: Any) -> Tree:
    """Return a tree of lists as a tree of tuples."""
    return tuple(map(to_tuples, tree)) if isinstance(tree, list) else tree


def code_from_lists(tree: Any) -> dict[str, str]:
    """Return the code of a tree of lists."""
    return code_from_tree(to_tuples(tree))


def to_counts(weights: Mapping[str, int]) -> tuple[Sequence[str], list[int]]:
    """Return `seq` and `frq` for these weights. `seq` is a list or a string, each half the time."""
    counts = list(weights.values())
    symbols = list(weights) if sum(counts) % 2 else "".join(weights)
    return symbols, counts


def to_probabilities(weights: Mapping[str, int]) -> tuple[Sequence[str], list[float]]:
    """Return `seq` and `frq` for these weights, with frequencies that add up to 1."""
    symbols, counts = to_counts(weights)
    total = sum(counts)
    return symbols, [count / total for count in counts]


def to_weights(seq: Sequence[str], frq: Sequence[float]) -> dict[str, float]:
    """Return a dict that maps each symbol to its frequency."""
    return dict(zip(seq, frq, strict=True))


def read_flat_code(items: Sequence[Any]) -> dict[str, str]:
    """Return the code in the list that `codes` returned.

    Fail unless symbols and codewords alternate, and no symbol is repeated.
    """
    for item in items:
        if not isinstance(item, str):
            fail(
                f"Every item in the list must be a string, but {item!a:.80} is not a string.",
                expected=_EXPECTED_LIST,
            )
    if len(items) % 2:
        fail(
            "Each symbol must be followed by its codeword, so the length of the list must be "
            f"even. The length of your list is {len(items):,}.",
            expected=_EXPECTED_LIST,
        )
    code: dict[str, str] = {}
    for symbol, codeword in zip(items[::2], items[1::2], strict=True):
        if symbol in code:
            fail(
                f"Your list has {symbol!a:.80} more than once in a position for a symbol "
                "(index 0, 2, 4 and so on).",
                expected=_EXPECTED_LIST,
            )
        code[symbol] = codeword
    return code
