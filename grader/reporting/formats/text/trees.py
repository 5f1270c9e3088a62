"""Draw trees as lines of text."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from grader.core.report import Drawing, Node
from grader.reporting.formats.text.layout import TextLayout, display_width

_GAP = 6
_TO_ASCII = str.maketrans("├└│─", "|`|-")


def draw_trees(drawings: Sequence[Drawing], layout: TextLayout, indent: int) -> list[str]:
    """Return the lines of the drawings: side by side if they fit, or else one below another."""
    pictures = [_draw_tree(drawing, layout) for drawing in drawings]
    widths = [max(map(display_width, picture)) + _GAP for picture in pictures]
    if sum(widths) - _GAP > layout.width - indent:
        return [line for picture in pictures for line in (*picture, "")][:-1]
    rows = zip_longest(*pictures, fillvalue="")
    return ["".join(map(_pad, row, widths)).rstrip() for row in rows]


def _draw_tree(drawing: Drawing, layout: TextLayout) -> list[str]:
    lines = [drawing.caption, *_draw_node(drawing.root)]
    if layout.ascii_only:
        lines = [line.translate(_TO_ASCII) for line in lines]
    return [layout.escape(line) for line in lines]


def _draw_node(node: Node, edge: str = "", indent: str = "") -> Iterator[str]:
    yield edge + node.label
    for index, child in enumerate(node.children):
        corner, below = ("└", " ") if index == len(node.children) - 1 else ("├", "│")
        yield from _draw_node(child, f"{indent}{corner}{index}─ ", f"{indent}{below}   ")


def _pad(text: str, width: int) -> str:
    return text + " " * (width - display_width(text))
