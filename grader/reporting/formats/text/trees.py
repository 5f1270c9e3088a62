"""Draws trees as lines of text, side by side where they fit."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from grader.core.report import Drawing, Node
from grader.reporting.formats.text.layout import TextLayout, columns

_GAP = 6
_ASCII = str.maketrans("├└│─", "|`|-")


def draw_trees(drawings: Sequence[Drawing], sheet: TextLayout, indent: int) -> list[str]:
    edges = _ASCII if sheet.ascii_only else {}
    pictures = [
        [sheet.spelt(line.translate(edges)) for line in (drawing.caption, *_lines(drawing.root))]
        for drawing in drawings
    ]
    widths = [max(map(columns, picture)) + _GAP for picture in pictures]
    if sum(widths) - _GAP > sheet.width - indent:
        return [line for picture in pictures for line in (*picture, "")][:-1]
    rows = zip_longest(*pictures, fillvalue="")
    return ["".join(map(_padded, row, widths)).rstrip() for row in rows]


def _padded(text: str, width: int) -> str:
    return text + " " * (width - columns(text))


def _lines(node: Node, edge: str = "", indent: str = "") -> Iterator[str]:
    yield edge + node.label
    for index, child in enumerate(node.children):
        corner, below = ("└", " ") if index == len(node.children) - 1 else ("├", "│")
        yield from _lines(child, f"{indent}{corner}{index}─ ", f"{indent}{below}   ")
