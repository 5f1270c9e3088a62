"""Plain trees, which stand for HuffmanTree objects outside the sandbox.

A leaf is `[freq, char]`, and an inner node `[freq, left, right]`.
"""

from collections import UserDict
from collections.abc import Mapping
from typing import Any

from grader import fail
from reference.huffman import Tree

Plain = list[Any]


def weighed(tree: Tree, weights: Mapping[Any, int]) -> Plain:
    """The plain form of one of the reference's trees."""
    if not isinstance(tree, tuple):
        return [weights[tree], tree]
    left, right = (weighed(child, weights) for child in tree)
    return [left[0] + right[0], left, right]


def shape(tree: Any) -> Any:
    """The tree as nested pairs of characters. Fails unless it is a tree."""
    require_tree(tree)
    if len(tree) == 3:
        return shape(tree[1]), shape(tree[2])
    if not isinstance(tree[1], str):
        fail(f"A leaf must hold a character, not {tree[1]!a:.80}.", expected="a tree")
    return tree[1]


def require_tree(tree: object) -> None:
    """Fails with the adapter's reason, if it found no tree."""
    if not (isinstance(tree, list) and len(tree) in (2, 3)):
        why = tree if isinstance(tree, str) else "it cannot be read"
        fail(f"That is no HuffmanTree: {why:.200}.", expected="a tree", actual="no tree")


class Written(UserDict[str, Plain]):
    """An argument that reaches the adapter as a dict, and that a report shows as Python."""

    def __init__(self, tree: Plain) -> None:
        super().__init__(tree=tree)

    def __repr__(self) -> str:
        return written(self["tree"])


def written(tree: Plain) -> str:
    """Python that makes the tree."""
    if len(tree) == 2:
        return f"HuffmanTree({tree[0]}, {tree[1]!a})"
    return f"HuffmanTree(0, None, {written(tree[1])}, {written(tree[2])})"
