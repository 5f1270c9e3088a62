"""Huffman's algorithm: from a text to counts, a tree, a code, bits, and back.

A tree is a leaf (a symbol: anything hashable but a tuple) or a pair of trees. Left is 0.
"""

import heapq
from collections import Counter, deque
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias, TypeVar

Symbol = TypeVar("Symbol", bound=Hashable)
Weight = TypeVar("Weight", int, float)
Tree: TypeAlias = "Hashable | tuple[Tree, Tree]"


def count_symbols(text: Iterable[Symbol]) -> dict[Symbol, int]:
    """How often each symbol occurs, in order of first appearance."""
    return dict(Counter(text))


def huffman_tree(weights: Mapping[Symbol, float]) -> Tree:
    """An optimal tree: merge the two lightest trees until one is left.

    Of equally heavy trees the oldest goes first, so a tie never compares the trees themselves.
    """
    if not weights:
        raise ValueError("a tree needs at least one symbol")
    heap: list[tuple[float, int, Tree]] = [
        (weight, age, symbol) for age, (symbol, weight) in enumerate(weights.items())
    ]
    heapq.heapify(heap)
    for age in range(len(weights), 2 * len(weights) - 1):
        left_weight, _, left = heapq.heappop(heap)
        right_weight, _, right = heapq.heappop(heap)
        heapq.heappush(heap, (left_weight + right_weight, age, (left, right)))
    return heap[0][2]


def two_queue_tree(weights: Mapping[Symbol, float]) -> Tree:
    """The same tree as `huffman_tree`, in linear time once the leaves are sorted.

    No merged tree is lighter than the one before, so a plain queue keeps them in order.
    """
    if not weights:
        raise ValueError("a tree needs at least one symbol")
    leaves: deque[tuple[float, Tree]] = deque(
        (weights[symbol], symbol) for symbol in sorted(weights, key=weights.__getitem__)
    )
    merged: deque[tuple[float, Tree]] = deque()

    def lightest() -> tuple[float, Tree]:
        if leaves and (not merged or leaves[0][0] <= merged[0][0]):
            return leaves.popleft()
        return merged.popleft()

    while len(leaves) + len(merged) > 1:
        (left_weight, left), (right_weight, right) = lightest(), lightest()
        merged.append((left_weight + right_weight, (left, right)))
    return lightest()[1]


def code_from_tree(tree: Tree) -> dict[Any, str]:
    """Each leaf's path from the root, leftmost leaf first. A bare leaf gets "0"."""
    code = {}
    pending = [(tree, "")]
    while pending:
        node, path = pending.pop()
        if isinstance(node, tuple):
            left, right = node
            pending += [(right, path + "1"), (left, path + "0")]
        else:
            code[node] = path or "0"
    return code


def encode(text: Iterable[Symbol], code: Mapping[Symbol, str]) -> str:
    """The symbols' words, joined. A symbol that has no word raises KeyError."""
    return "".join([code[symbol] for symbol in text])


def decode(bits: str, tree: Tree) -> list[Any]:
    """The symbols that the bits spell. A bare leaf stands for one symbol per bit."""
    if not set(bits) <= {"0", "1"}:
        raise ValueError("bits are written 0 and 1")
    if not isinstance(tree, tuple):
        return [tree] * len(bits)
    symbols = []
    node = tree
    for bit in bits:
        child = node[bit == "1"]
        if isinstance(child, tuple):
            node = child
        else:
            symbols.append(child)
            node = tree
    if node is not tree:
        raise ValueError("the bits end inside a word")
    return symbols


def optimal_length(weights: Mapping[Symbol, Weight]) -> Weight:
    """The least weighted length of any prefix-free code. A lone symbol costs one bit each time.

    A merge adds one bit to every symbol below it, so the length is the sum of the merged weights.
    """
    heap = sorted(weights.values())
    if len(heap) == 1:
        return heap[0]
    length: Weight = 0
    while len(heap) > 1:
        merged = heapq.heappop(heap) + heap[0]
        heapq.heapreplace(heap, merged)
        length += merged
    return length
