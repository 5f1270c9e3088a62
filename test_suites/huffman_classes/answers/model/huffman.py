"""Huffman coding by the two-queue method. Left is 0."""

from collections import Counter, deque


class HuffmanTree:
    def __init__(self, freq=0, char=None, left=None, right=None):
        self.freq = freq if left is None else left.freq + right.freq
        self.char = char
        self.left = left
        self.right = right


class HuffmanHeap:
    def __init__(self, sorted_leaves):
        self.leaves = deque(sorted_leaves)
        self.merged = deque()

    def enqueue(self, tree):
        self.merged.append(tree)

    def dequeue(self):
        if not self.merged or (self.leaves and self.leaves[0].freq <= self.merged[0].freq):
            return self.leaves.popleft()
        return self.merged.popleft()

    def __len__(self):
        return len(self.leaves) + len(self.merged)


def count_characters(lines):
    return list(Counter("".join(lines)).items())


def build_huffman(freq_list):
    leaves = [HuffmanTree(count, char) for char, count in freq_list]
    heap = HuffmanHeap(sorted(leaves, key=lambda leaf: leaf.freq))
    while len(heap) > 1:
        heap.enqueue(HuffmanTree(left=heap.dequeue(), right=heap.dequeue()))
    return heap.dequeue()


def build_codec(tree):
    def words(node, path):
        if node.left is None:
            return {node.char: path or "0"}
        return words(node.left, path + "0") | words(node.right, path + "1")

    return words(tree, "")


def encode(lines, codec):
    return ["".join(codec[char] for char in line) for line in lines]


def decode(encoded_lines, codec):
    chars = {word: char for char, word in codec.items()}
    lines = []
    for bits in encoded_lines:
        line = word = ""
        for bit in bits:
            word += bit
            if word in chars:
                line += chars[word]
                word = ""
        lines.append(line)
    return lines
