"""Huffman coding. Read handout.md first. Run `grader check` to test your work."""


def char_count(text):
    """Return a dict that maps each character of the text to how often it occurs."""
    raise NotImplementedError


def build_huffman_tree(counts):
    """Return an optimal tree for a dict of counts.

    A leaf is a character. An inner node is a pair (left, right).
    """
    raise NotImplementedError


def generate_hcode(tree):
    """Return a dict that maps each leaf to its codeword.

    A codeword is the path from the root to the leaf, as a string: 0 for left and 1 for right.
    """
    raise NotImplementedError


def compress(text, hcode):
    """Return the codewords of the characters of the text, joined into one string."""
    raise NotImplementedError


def decompress(bits, tree):
    """Decode a string of bits with the tree, and return the original text."""
    raise NotImplementedError
