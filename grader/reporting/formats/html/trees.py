"""Compute the position of each node of a drawing. A template turns the result into SVG."""

from dataclasses import dataclass, field
from unicodedata import east_asian_width

from grader.core.report import Node

NODE_HEIGHT = 26
_LEVEL_HEIGHT = 58
_GAP = 10
_CHARACTER_WIDTH = 8
_MAX_NODES = 600
_MAX_LABEL = 24
_HALF_PAGE = 580
"""The widest picture whose labels can still be read when it is shrunk to half of the page."""


@dataclass
class Box:
    """A node and its position. `x` and `y` are its centre, in pixels."""

    label: str
    path: str
    """The labels of the edges from the root to this node."""
    y: int
    is_leaf: bool
    children: list["Box"] = field(default_factory=list)
    x: int = 0
    left: int = 0
    """The left edge of the column that this subtree occupies."""
    span: int = 0
    """The width of that column."""

    @property
    def text(self) -> str:
        """The label on one line, short enough for a node."""
        text = self.label.replace("\n", r"\n").replace("\t", r"\t")
        return text if len(text) <= _MAX_LABEL else text[: _MAX_LABEL - 1] + "…"

    @property
    def width(self) -> int:
        columns = sum(2 if east_asian_width(c) in "WF" else 1 for c in self.text)
        return max(NODE_HEIGHT, columns * _CHARACTER_WIDTH + 14)


@dataclass(frozen=True)
class Picture:
    """A tree that is ready to draw."""

    boxes: list[Box]
    """In breadth-first order."""
    width: int
    height: int
    is_truncated: bool
    """Whether the tree was too large, so that its lowest nodes are missing."""

    @property
    def fits_half_page(self) -> bool:
        return self.width <= _HALF_PAGE

    @property
    def fits_page(self) -> bool:
        return self.width <= 2 * _HALF_PAGE


def lay_out_tree(root: Node) -> Picture:
    """Give each subtree its own column, so that no nodes overlap.

    This does not recurse, so a tree may have any depth.
    """
    boxes, is_truncated = _make_boxes(root)
    _set_horizontal_positions(boxes)
    height = boxes[-1].y + NODE_HEIGHT // 2 + 2
    return Picture(boxes, boxes[0].span, height, is_truncated)


def _make_boxes(root: Node) -> tuple[list[Box], bool]:
    """Return the boxes in breadth-first order, and whether any nodes were left out."""
    queue = [(root, Box(root.label, "", NODE_HEIGHT // 2 + 2, not root.children))]
    is_truncated = False
    for node, box in queue:
        room = _MAX_NODES - len(queue)
        if len(node.children) > room:
            is_truncated = True
        for index, child in enumerate(node.children[:room]):
            below = Box(
                child.label, f"{box.path}{index}", box.y + _LEVEL_HEIGHT, not child.children
            )
            box.children.append(below)
            queue.append((child, below))
    return [box for _, box in queue], is_truncated


def _set_horizontal_positions(boxes: list[Box]) -> None:
    """Size the columns from the leaves up, place them, and centre each node over its children."""
    for box in reversed(boxes):
        box.span = max(box.width + _GAP, sum(child.span for child in box.children))
    for box in boxes:
        left = box.left + (box.span - sum(child.span for child in box.children)) // 2
        for child in box.children:
            child.left = left
            left += child.span
    for box in reversed(boxes):
        middle = (box.children[0].x + box.children[-1].x) // 2 if box.children else 0
        half = (box.width + _GAP) // 2
        box.x = min(max(middle, box.left + half), box.left + box.span - half)
