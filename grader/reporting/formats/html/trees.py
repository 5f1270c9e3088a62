"""Where each node of a drawing goes. A template turns the result into SVG."""

from dataclasses import dataclass, field
from unicodedata import east_asian_width

from grader.core.report import Node

NODE_HEIGHT = 26
_LEVEL, _GAP, _CHARACTER = 58, 10, 8
_MAX_NODES, _MAX_LABEL = 600, 24
_HALF_PAGE = 580
"""The widest picture whose labels can still be read when it is shrunk to half of the page."""


@dataclass
class Box:
    """A placed node. `x` and `y` are its centre; `path` is the edge labels from the root."""

    label: str
    path: str
    y: int
    leaf: bool
    children: list["Box"] = field(default_factory=list)
    x: int = 0
    left: int = 0
    span: int = 0

    @property
    def text(self) -> str:
        """The label on one line, short enough for a node."""
        text = self.label.replace("\n", r"\n").replace("\t", r"\t")
        return text if len(text) <= _MAX_LABEL else text[: _MAX_LABEL - 1] + "…"

    @property
    def width(self) -> int:
        columns = sum(2 if east_asian_width(c) in "WF" else 1 for c in self.text)
        return max(NODE_HEIGHT, columns * _CHARACTER + 14)


@dataclass(frozen=True)
class Picture:
    """Boxes level by level. If `cut`, the tree was too large and its lowest nodes are missing."""

    boxes: list[Box]
    width: int
    height: int
    cut: bool

    @property
    def fits_half(self) -> bool:
        return self.width <= _HALF_PAGE

    @property
    def fits_page(self) -> bool:
        return self.width <= 2 * _HALF_PAGE


def lay_out(root: Node) -> Picture:
    """Give each subtree a strip of its own, so that nothing overlaps. Any depth will do."""
    queue = [(root, Box(root.label, "", NODE_HEIGHT // 2 + 2, not root.children))]
    cut = False
    for node, box in queue:
        room = _MAX_NODES - len(queue)
        cut |= len(node.children) > room
        for index, child in enumerate(node.children[:room]):
            below = Box(child.label, f"{box.path}{index}", box.y + _LEVEL, not child.children)
            box.children.append(below)
            queue.append((child, below))
    boxes = [box for _, box in queue]

    for box in reversed(boxes):
        box.span = max(box.width + _GAP, sum(child.span for child in box.children))
    for box in boxes:
        left = box.left + (box.span - sum(child.span for child in box.children)) // 2
        for below in box.children:
            below.left, left = left, left + below.span
    for box in reversed(boxes):
        middle = (box.children[0].x + box.children[-1].x) // 2 if box.children else 0
        half = (box.width + _GAP) // 2
        box.x = min(max(middle, box.left + half), box.left + box.span - half)
    return Picture(boxes, boxes[0].span, boxes[-1].y + NODE_HEIGHT // 2 + 2, cut)
