"""Draws trees as lines of text, side by side where they fit."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from grader.report import Drawing, Node

_GAP = 6
_ASCII = str.maketrans("├└│─", "|`|-")


def draw_trees(drawings: Sequence[Drawing], width: int, ascii_only: bool) -> list[str]:
    columns = [[drawing.caption, *_lines(drawing.root)] for drawing in drawings]
    widths = [max(map(len, column)) + _GAP for column in columns]
    if sum(widths) - _GAP <= width:
        rows = zip_longest(*columns, fillvalue="")
        lines = ["".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    else:
        lines = [line for column in columns for line in (*column, "")][:-1]
    return [line.translate(_ASCII) for line in lines] if ascii_only else lines


def _lines(node: Node, edge: str = "", indent: str = "") -> Iterator[str]:
    yield edge + node.label
    for index, child in enumerate(node.children):
        corner, below = ("└", " ") if index == len(node.children) - 1 else ("├", "│")
        yield from _lines(child, f"{indent}{corner}{index}─ ", f"{indent}{below}   ")
