"""Codes and their lengths. See handout.md, and run `grader check` to test your work."""


def is_prefix_free(code):
    """Return False if one codeword is a prefix of another, and True if not."""
    raise NotImplementedError


def is_uniquely_decodable(code):
    """Return False if some bits can be decoded in two ways, and True if not."""
    raise NotImplementedError


def weighted_length(code, weights):
    """Return the sum of each symbol's weight times the length of its codeword."""
    raise NotImplementedError


def average_length(code, weights):
    """Return the weighted length divided by the sum of the weights."""
    raise NotImplementedError


def shannon_fano(weights):
    """Return a Shannon-Fano code, as a dict that maps each symbol to its codeword."""
    raise NotImplementedError


def length_profiles(weights):
    """Return the set of profiles (sorted codeword lengths) that Huffman's algorithm can produce."""
    raise NotImplementedError


def ascii2bits(text):
    """Return the text as a string of bits, with 7 bits for each character."""
    raise NotImplementedError


def cover_ascii(corpus):
    """Return the corpus plus one extra copy of each of the 128 ASCII characters."""
    raise NotImplementedError


def compression_ratio(text, corpus):
    """Return the text's size in a Huffman code for the corpus, divided by its size in ASCII."""
    raise NotImplementedError
