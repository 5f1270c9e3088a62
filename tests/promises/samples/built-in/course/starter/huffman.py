"""Huffman coding. See handout.md, and run `grader check` to test your work."""


def char_count(text):
    """Return a dict from each character of the text to how often it occurs."""
    raise NotImplementedError


def build_huffman_tree(counts):
    """Return an optimal tree for a dict of counts. A leaf is a character, a node a pair."""
    raise NotImplementedError


def generate_hcode(tree):
    """Return a dict from each leaf to its path, a string of 0 (left) and 1 (right)."""
    raise NotImplementedError


def compress(text, hcode):
    """Return the words of the text's characters, joined into one string."""
    raise NotImplementedError


def decompress(bits, tree):
    """Return the text that the bits spell."""
    raise NotImplementedError
