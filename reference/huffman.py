"""Huffman coding: count the symbols, build a tree, read off its code, encode and decode.

A tree is either a leaf or a pair `(left, right)` of trees. A leaf is a symbol, which can be any
hashable value except a tuple. The left branch is bit 0, and the right branch is bit 1.
"""

import heapq
from collections import Counter, deque
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias, TypeVar

Symbol = TypeVar("Symbol", bound=Hashable)
Weight = TypeVar("Weight", int, float)
Tree: TypeAlias = "Hashable | tuple[Tree, Tree]"


def count_symbols(text: Iterable[Symbol]) -> dict[Symbol, int]:
    """Return how often each symbol occurs, in order of first appearance."""
    return dict(Counter(text))


def huffman_tree(weights: Mapping[Symbol, float]) -> Tree:
    """Build an optimal tree by merging the two lightest trees until only one is left."""
    if not weights:
        raise ValueError("a tree needs at least one symbol")
    # Trees are numbered in the order in which they are made. The number breaks ties between
    # equal weights, so the heap never has to compare two trees.
    heap: list[tuple[float, int, Tree]] = [
        (weight, number, symbol) for number, (symbol, weight) in enumerate(weights.items())
    ]
    heapq.heapify(heap)
    number = len(heap)
    while len(heap) > 1:
        left_weight, _, left = heapq.heappop(heap)
        right_weight, _, right = heapq.heappop(heap)
        heapq.heappush(heap, (left_weight + right_weight, number, (left, right)))
        number += 1
    _, _, tree = heap[0]
    return tree


def two_queue_tree(weights: Mapping[Symbol, float]) -> Tree:
    """Build the same tree as `huffman_tree`, in linear time after sorting the leaves.

    Each merged tree is at least as heavy as the previous one, so a plain queue keeps them sorted.
    """
    if not weights:
        raise ValueError("a tree needs at least one symbol")
    leaves: deque[tuple[float, Tree]] = deque(
        (weights[symbol], symbol) for symbol in sorted(weights, key=weights.__getitem__)
    )
    merged: deque[tuple[float, Tree]] = deque()

    def pop_lightest() -> tuple[float, Tree]:
        if leaves and (not merged or leaves[0][0] <= merged[0][0]):
            return leaves.popleft()
        return merged.popleft()

    while len(leaves) + len(merged) > 1:
        left_weight, left = pop_lightest()
        right_weight, right = pop_lightest()
        merged.append((left_weight + right_weight, (left, right)))
    _, tree = pop_lightest()
    return tree


def code_from_tree(tree: Tree) -> dict[Any, str]:
    """Return the codeword of each leaf, which is its path from the root, leftmost leaf first.

    If the whole tree is one leaf, its codeword is "0".
    """
    code = {}
    stack = [(tree, "")]  # a tree can be too deep for recursion
    while stack:
        node, path = stack.pop()
        if isinstance(node, tuple):
            left, right = node
            stack += [(right, path + "1"), (left, path + "0")]
        else:
            code[node] = path or "0"
    return code


def encode(text: Iterable[Symbol], code: Mapping[Symbol, str]) -> str:
    """Join the codewords of the text's symbols. Raise KeyError if a symbol has no codeword."""
    return "".join([code[symbol] for symbol in text])


def decode(bits: str, tree: Tree) -> list[Any]:
    """Return the symbols that the bits encode.

    If the whole tree is one leaf, each bit stands for one copy of its symbol.
    """
    if not set(bits) <= {"0", "1"}:
        raise ValueError("a bit string may contain only 0 and 1")
    if not isinstance(tree, tuple):
        return [tree] * len(bits)
    symbols = []
    node = tree
    for bit in bits:
        left, right = node
        child = left if bit == "0" else right
        if isinstance(child, tuple):
            node = child
        else:
            symbols.append(child)
            node = tree
    if node is not tree:
        raise ValueError("the bits end in the middle of a codeword")
    return symbols


def optimal_length(weights: Mapping[Symbol, Weight]) -> Weight:
    """Return the smallest weighted length that any prefix-free code has for these weights.

    Each merge adds one bit to every symbol below it, so the result is the sum of the merged
    weights. If there is only one symbol, its codeword has one bit.
    """
    heap = sorted(weights.values())  # a sorted list is already a heap
    if len(heap) == 1:
        return heap[0]
    length: Weight = 0
    while len(heap) > 1:
        merged = heapq.heappop(heap) + heap[0]
        heapq.heapreplace(heap, merged)
        length += merged
    return length
