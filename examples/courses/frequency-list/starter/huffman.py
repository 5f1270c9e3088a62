"""Project 3. See handout.md."""


class HuffmanNode:
    def __init__(self, char, freq, left=None, right=None):
        self.char, self.freq, self.left, self.right = char, freq, left, right


def cnt_freq(path):
    raise NotImplementedError


def create_huff_tree(freqs):
    raise NotImplementedError


def create_code(root):
    raise NotImplementedError


def huffman_encode(source, target):
    raise NotImplementedError


def huffman_decode(source, target):
    raise NotImplementedError
