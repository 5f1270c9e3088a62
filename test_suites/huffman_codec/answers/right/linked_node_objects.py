"""The key is a tree of the student's own class, with every node also on one long chain."""

import heapq
from collections import Counter


class Node:
    def __init__(self, weight, char=None, children=(), older=None):
        self.weight, self.char, self.children, self.older = weight, char, children, older
        self.parent = None
        for child in children:
            child.parent = self

    def __lt__(self, other):
        return self.weight < other.weight

    def word(self):
        parent = self.parent
        return parent.word() + str(parent.children.index(self)) if parent else ""


def encode(text):
    leaves, newest = {}, None
    for char, count in Counter(text).items():
        leaves[char] = newest = Node(count, char, older=newest)
    heap = sorted(leaves.values())
    while len(heap) > 1:
        pair = heapq.heappop(heap), heapq.heappop(heap)
        newest = Node(pair[0].weight + pair[1].weight, children=pair, older=newest)
        heapq.heappush(heap, newest)
    return "".join(leaves[char].word() or "1" for char in text), newest


def decode(bits, root):
    if not isinstance(root, Node):
        return ""
    text, node = [], root
    for bit in bits:
        node = node.children[int(bit)] if node.children else node
        if not node.children:
            text.append(node.char)
            node = root
    return "".join(text)
