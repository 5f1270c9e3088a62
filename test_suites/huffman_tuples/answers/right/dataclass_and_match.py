from __future__ import annotations

from dataclasses import dataclass, field
from queue import PriorityQueue
from typing import Iterator, Mapping, Union

Tree = Union[str, tuple]


@dataclass(order=True)
class Item:
    weight: int
    tree: Tree = field(compare=False)


def char_count(text: str) -> dict[str, int]:
    counts = {char: 0 for char in text}
    for char in text:
        counts[char] += 1
    return counts


def build_huffman_tree(counts: Mapping[str, int]) -> Tree:
    queue: PriorityQueue[Item] = PriorityQueue()
    for char, weight in counts.items():
        queue.put(Item(weight, char))
    while queue.qsize() > 1:
        a, b = queue.get(), queue.get()
        queue.put(Item(a.weight + b.weight, (a.tree, b.tree)))
    return queue.get().tree


def generate_hcode(tree: Tree, path: str = "") -> dict[str, str]:
    match tree:
        case (left, right):
            return generate_hcode(left, path + "0") | generate_hcode(right, path + "1")
        case leaf:
            return {leaf: path or "0"}


class UnknownSymbol(Exception):
    pass


def compress(text: str, hcode: Mapping[str, str]) -> str:
    try:
        return "".join(hcode[char] for char in text)
    except KeyError as error:
        raise UnknownSymbol(*error.args) from None


def symbols(bits: str, tree: Tree) -> Iterator[str]:
    node = tree
    for bit in bits:
        match node, bit:
            case ((child, _), "0") | ((_, child), "1"):
                node = child
        if isinstance(node, str):
            yield node
            node = tree


def decompress(bits: str, tree: Tree) -> str:
    return "".join(symbols(bits, tree))
