"""Huffman trees as nested lists. Read handout.md first. Run `grader check` to test your work."""


def huffman(seq, frq):
    """Return an optimal tree. The symbol seq[i] has the frequency frq[i].

    A leaf is a character. An inner node is a list [left, right].
    """
    raise NotImplementedError


def codes(tree):
    """Return one flat list in which each leaf is followed by its codeword.

    A codeword is the path from the root to the leaf, as a string: 0 for left and 1 for right.
    """
    raise NotImplementedError


def codesd(tree):
    """Return a dict that maps each leaf to its codeword."""
    raise NotImplementedError
