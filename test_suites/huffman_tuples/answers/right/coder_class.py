# The functions are bound methods, and the tables are read-only mappings that are not dicts.
import heapq
import io
from collections import UserDict
from types import MappingProxyType


class Node:
    def __init__(self, weight, char=None, children=()):
        self.weight, self.char, self.children = weight, char, children
        self.height = 1 + max((child.height for child in children), default=0)

    def __lt__(self, other):
        return (self.weight, self.height) < (other.weight, other.height)

    def plain(self):
        return tuple(child.plain() for child in self.children) or self.char


class Coder:
    def count(self, text):
        counts = UserDict()
        for char in text:
            counts[char] = counts.get(char, 0) + 1
        return MappingProxyType(counts)

    def tree(self, counts):
        heap = sorted(Node(weight, char) for char, weight in counts.items())
        while len(heap) > 1:
            first = heapq.heappop(heap)
            heapq.heapreplace(heap, Node(first.weight + heap[0].weight, children=(first, heap[0])))
        return heap[0].plain()

    def code(self, tree):
        self.words = UserDict()
        self.label(tree, "")
        return MappingProxyType(self.words)

    def label(self, tree, word):
        if isinstance(tree, str):
            self.words[tree] = word or "0"
            return
        self.label(tree[1], word + "1")
        self.label(tree[0], word + "0")

    def encode(self, text, hcode):
        out = io.StringIO()
        out.writelines(hcode[char] for char in text)
        return out.getvalue()

    def decode(self, bits, tree):
        root = (tree, tree) if isinstance(tree, str) else tree
        stream, chars = io.StringIO(bits), []
        while bit := stream.read(1):
            node = root[int(bit)]
            while not isinstance(node, str):
                node = node[int(stream.read(1))]
            chars.append(node)
        return "".join(chars)


_coder = Coder()
char_count = _coder.count
build_huffman_tree = _coder.tree
generate_hcode = _coder.code
compress = _coder.encode
decompress = _coder.decode
