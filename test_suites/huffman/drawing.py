"""Draws a student's tree beside an optimal one."""

from collections.abc import Mapping
from typing import Any

from grader import Drawing, Node
from reference.codes import weighted_length
from reference.huffman import code_from_tree, huffman_tree

MOST_LEAVES = 24


def beside_optimal(code: Mapping[Any, str], weights: Mapping[Any, float]) -> list[Drawing]:
    """Both trees with their costs, or nothing if they are too large to take in."""
    if len(code) > MOST_LEAVES or max(map(len, code.values())) > MOST_LEAVES:
        return []
    codes = {"An optimal tree": code_from_tree(huffman_tree(weights)), "Your tree": code}
    return [
        Drawing(
            caption=f"{name}: {number(weighted_length(c, weights))} bits", root=_node(c, weights)
        )
        for name, c in codes.items()
    ]


def number(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{value:.10g}"


def _node(code: Mapping[Any, str], weights: Mapping[Any, float], depth: int = 0) -> Node:
    """The subtree that holds these words, which agree up to `depth`."""
    if not code:
        return Node(label="unused")
    total = number(sum(weights.get(symbol, 0) for symbol in code))
    for symbol, word in code.items():
        if len(word) == depth:
            return Node(label=f"{symbol!a} {total}")
    sides = [{s: word for s, word in code.items() if word[depth] == bit} for bit in "01"]
    return Node(label=total, children=tuple(_node(side, weights, depth + 1) for side in sides))
