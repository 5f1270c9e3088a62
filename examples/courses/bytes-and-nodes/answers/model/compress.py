"""Assignment 2."""

from collections import Counter


class HuffmanTree:
    def __init__(self, symbol=None, left=None, right=None):
        self.symbol, self.left, self.right = symbol, left, right


def build_frequency_dict(data):
    return Counter(data)


def build_huffman_tree(frequencies):
    forest = {HuffmanTree(symbol): count for symbol, count in frequencies.items()}
    if len(forest) == 1:
        return HuffmanTree(None, *forest, HuffmanTree(0))
    while len(forest) > 1:
        pair = sorted(forest, key=forest.get)[:2]
        forest[HuffmanTree(None, *pair)] = sum(map(forest.pop, pair))
    return next(iter(forest))


def get_codes(tree, path=""):
    if tree.left is None:
        return {tree.symbol: path}
    return get_codes(tree.left, path + "0") | get_codes(tree.right, path + "1")


def compress_bytes(data, codes):
    bits = "".join(codes[byte] for byte in data)
    bits += "0" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8, "big")


def decompress_bytes(tree, packed, size):
    data = bytearray()
    node = tree
    for bit in "".join(f"{byte:08b}" for byte in packed):
        node = node.right if bit == "1" else node.left
        if node.left is None:
            data.append(node.symbol)
            node = tree
    return bytes(data[:size])
