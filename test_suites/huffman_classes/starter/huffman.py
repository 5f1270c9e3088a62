"""Huffman coding with classes. Read handout.md first. Run `grader check` to test your work."""


class HuffmanTree:
    """A leaf or an inner node.

    The freq of an inner node is the sum of the freqs of its two children.
    """

    def __init__(self, freq=0, char=None, left=None, right=None):
        raise NotImplementedError


class HuffmanHeap:
    """A collection of trees that returns the tree with the smallest freq first."""

    def __init__(self, sorted_leaves):
        raise NotImplementedError

    def enqueue(self, tree):
        """Add a tree. Its freq is never smaller than the freq of the last tree enqueued."""
        raise NotImplementedError

    def dequeue(self):
        """Remove and return a tree with the smallest freq."""
        raise NotImplementedError

    def __len__(self):
        """Return the number of trees in the heap."""
        raise NotImplementedError


def count_characters(lines):
    """Return a list with one (char, count) pair for each character in a list of strings."""
    raise NotImplementedError


def build_huffman(freq_list):
    """Return an optimal HuffmanTree for a list of (char, count) pairs."""
    raise NotImplementedError


def build_codec(tree):
    """Return a dict that maps the char of each leaf to its codeword.

    A codeword is the path from the root to the leaf, as a string: 0 for left and 1 for right.
    """
    raise NotImplementedError


def encode(lines, codec):
    """Return a list with one string of bits for each line."""
    raise NotImplementedError


def decode(encoded_lines, codec):
    """Decode each string of bits with the codec, and return the list of original lines."""
    raise NotImplementedError
