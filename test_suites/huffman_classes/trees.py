"""Plain trees, which represent HuffmanTree objects outside the sandbox.

A plain leaf is `[freq, char]`, and a plain inner node is `[freq, left, right]`.
"""

from collections import UserDict
from collections.abc import Mapping
from typing import Any

from grader import fail
from reference.huffman import Tree

PlainTree = list[Any]

_EXPECTED_TREE = "a valid HuffmanTree"


def to_plain(tree: Tree, weights: Mapping[Any, int]) -> PlainTree:
    """Return a tree of nested pairs as a plain tree whose leaves have these weights."""
    if not isinstance(tree, tuple):
        return [weights[tree], tree]
    left, right = (to_plain(child, weights) for child in tree)
    return [left[0] + right[0], left, right]


def to_pairs(tree: Any) -> Any:
    """Return a plain tree as nested pairs of characters. Fail unless it is a valid tree."""
    require_tree(tree)
    if len(tree) == 3:
        return to_pairs(tree[1]), to_pairs(tree[2])
    char = tree[1]
    if not isinstance(char, str):
        fail(
            f"The `char` of a leaf must be a character, but one leaf has {char!a:.80}.",
            expected=_EXPECTED_TREE,
        )
    return char


def require_tree(tree: object) -> None:
    """Fail if the adapter returned a reason, or anything else, in place of a plain tree."""
    if isinstance(tree, list) and len(tree) in (2, 3):
        return
    reason = tree if isinstance(tree, str) else "The grader could not read it."
    fail(
        f"Your result is not a valid HuffmanTree. {reason:.200}",
        expected=_EXPECTED_TREE,
        actual="something that is not a tree",
    )


class TreeArgument(UserDict[str, PlainTree]):
    """A tree to pass to the student's code.

    The adapter receives it as a dict, and a report shows it as the Python that builds the tree.
    """

    def __init__(self, tree: PlainTree) -> None:
        super().__init__(tree=tree)

    def __repr__(self) -> str:
        return _to_source(self["tree"])


def _to_source(tree: PlainTree) -> str:
    """Return a Python expression that builds the tree."""
    if len(tree) == 2:
        return f"HuffmanTree({tree[0]}, {tree[1]!a})"
    return f"HuffmanTree(0, None, {_to_source(tree[1])}, {_to_source(tree[2])})"
