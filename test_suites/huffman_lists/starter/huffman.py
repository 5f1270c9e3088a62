"""Huffman trees as nested lists. See handout.md, and run `grader check` to test your work."""


def huffman(seq, frq):
    """Return an optimal tree, where seq[i] has the frequency frq[i]. A node is [left, right]."""
    raise NotImplementedError


def codes(tree):
    """Return the flat list leaf, word, leaf, word... A word is a path: 0 is left, 1 is right."""
    raise NotImplementedError


def codesd(tree):
    """Return a dict from each leaf to its word."""
    raise NotImplementedError
