"""Huffman coding with classes. See handout.md, and run `grader check` to test your work."""


class HuffmanTree:
    """A leaf, or an inner node whose freq is the sum of its children's."""

    def __init__(self, freq=0, char=None, left=None, right=None):
        raise NotImplementedError


class HuffmanHeap:
    """Trees that come out lightest first."""

    def __init__(self, sorted_leaves):
        raise NotImplementedError

    def enqueue(self, tree):
        """Add a tree, which is no lighter than the one enqueued before."""
        raise NotImplementedError

    def dequeue(self):
        """Remove and return a lightest tree."""
        raise NotImplementedError

    def __len__(self):
        raise NotImplementedError


def count_characters(lines):
    """Return a list of (char, count) pairs for a list of strings."""
    raise NotImplementedError


def build_huffman(freq_list):
    """Return an optimal HuffmanTree for a list of (char, count) pairs."""
    raise NotImplementedError


def build_codec(tree):
    """Return a dict from each leaf's char to its path, a string of 0 (left) and 1 (right)."""
    raise NotImplementedError


def encode(lines, codec):
    """Return a list with the bits of each line."""
    raise NotImplementedError


def decode(encoded_lines, codec):
    """Return the lines that the bits spell."""
    raise NotImplementedError
