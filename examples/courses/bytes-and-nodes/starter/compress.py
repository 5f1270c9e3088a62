"""Assignment 2. See handout.md."""


class HuffmanTree:
    def __init__(self, symbol=None, left=None, right=None):
        self.symbol, self.left, self.right = symbol, left, right


def build_frequency_dict(data):
    raise NotImplementedError


def build_huffman_tree(frequencies):
    raise NotImplementedError


def get_codes(tree):
    raise NotImplementedError


def compress_bytes(data, codes):
    raise NotImplementedError


def decompress_bytes(tree, packed, size):
    raise NotImplementedError
