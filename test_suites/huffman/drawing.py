"""Draw a student's tree beside an optimal tree, for the report."""

from collections.abc import Mapping
from typing import Any

from grader import Drawing, Node
from reference.codes import weighted_length
from reference.huffman import code_from_tree, huffman_tree

_MAX_LEAVES = 24
_MAX_DEPTH = 24


def draw_beside_optimal(code: Mapping[Any, str], weights: Mapping[Any, float]) -> list[Drawing]:
    """Draw an optimal tree and the tree of `code`. Draw nothing if they are too large to read."""
    if len(code) > _MAX_LEAVES or max(map(len, code.values())) > _MAX_DEPTH:
        return []
    optimal = code_from_tree(huffman_tree(weights))
    return [_draw_tree("An optimal tree", optimal, weights), _draw_tree("Your tree", code, weights)]


def format_bits(count: float) -> str:
    """Return a number of bits as text, such as "1 bit" or "1,024 bits"."""
    return "1 bit" if count == 1 else f"{_format_number(count)} bits"


def _format_number(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{value:.10g}"


def _draw_tree(name: str, code: Mapping[Any, str], weights: Mapping[Any, float]) -> Drawing:
    caption = f"{name}: {format_bits(weighted_length(code, weights))}"
    return Drawing(caption=caption, root=_draw_node(code, weights, depth=0))


def _draw_node(code: Mapping[Any, str], weights: Mapping[Any, float], depth: int) -> Node:
    """Draw the subtree that holds these codewords, which all share their first `depth` bits."""
    if not code:
        return Node(label="unused")
    total = _format_number(sum(weights.get(symbol, 0) for symbol in code))
    for symbol, codeword in code.items():
        if len(codeword) == depth:
            return Node(label=f"{symbol!a} {total}")
    children = []
    for bit in "01":
        side = {symbol: codeword for symbol, codeword in code.items() if codeword[depth] == bit}
        children.append(_draw_node(side, weights, depth + 1))
    return Node(label=total, children=tuple(children))
