"""Codes and their lengths. See handout.md, and run `grader check` to test your work."""


def is_prefix_free(code):
    """Return whether no symbol's word starts another symbol's word."""
    raise NotImplementedError


def is_uniquely_decodable(code):
    """Return whether every string of bits has at most one reading."""
    raise NotImplementedError


def weighted_length(code, weights):
    """Return the sum of each symbol's weight times the length of its word."""
    raise NotImplementedError


def average_length(code, weights):
    """Return the weighted length over the sum of the weights."""
    raise NotImplementedError


def shannon_fano(weights):
    """Return a Shannon-Fano code, as a dict from symbols to words."""
    raise NotImplementedError


def length_profiles(weights):
    """Return the set of sorted tuples of word lengths that Huffman's algorithm can give."""
    raise NotImplementedError


def ascii2bits(text):
    """Return the text as a string of bits, 7 for each character."""
    raise NotImplementedError


def cover_ascii(corpus):
    """Return the corpus with one more of each of the 128 ASCII characters."""
    raise NotImplementedError


def compression_ratio(text, corpus):
    """Return the text's bits under a Huffman code for the corpus, over its ASCII bits."""
    raise NotImplementedError
