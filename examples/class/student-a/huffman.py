"""Assignment 4: Huffman coding."""

import heapq
from collections import Counter


def char_count(text):
    """Map each character of the text to how often it occurs."""
    return dict(Counter(text))


def build_huffman_tree(counts):
    """Merge the two lightest trees until one is left."""
    # The middle number is unique, so heapq never has to compare two trees.
    heap = [(weight, i, char) for i, (char, weight) in enumerate(counts.items())]
    heapq.heapify(heap)
    while len(heap) > 1:
        weight1, i, tree1 = heapq.heappop(heap)
        weight2, _, tree2 = heapq.heappop(heap)
        heapq.heappush(heap, (weight1 + weight2, i, (tree1, tree2)))
    return heap[0][2]


def generate_hcode(tree, prefix=""):
    """Map each leaf to its path."""
    if isinstance(tree, str):
        return {tree: prefix or "0"}
    left, right = tree
    return {**generate_hcode(left, prefix + "0"), **generate_hcode(right, prefix + "1")}


def compress(text, hcode):
    return "".join(hcode[char] for char in text)


def decompress(bits, tree):
    if isinstance(tree, str):
        return tree * len(bits)
    chars = []
    node = tree
    for bit in bits:
        node = node[int(bit)]
        if isinstance(node, str):
            chars.append(node)
            node = tree
    return "".join(chars)


if __name__ == "__main__":
    sample = "abracadabra"
    sample_tree = build_huffman_tree(char_count(sample))
    print(compress(sample, generate_hcode(sample_tree)))
