"""LZ77 compression. See handout.md, and run `grader check` to test your work."""


def lz_compress(text, W=4095, L=31):
    """Return the greedy tokens of the text: characters, and [back, length] for repeats."""
    raise NotImplementedError


def lz_decompress(tokens):
    """Return the text that the tokens spell."""
    raise NotImplementedError


def inter_to_bin(tokens):
    """Return the tokens as a string of bits: 0 + 7 for a literal, 1 + 12 + 5 for a match."""
    raise NotImplementedError


def bin_to_inter(bits):
    """Return the tokens that the bits stand for."""
    raise NotImplementedError


def lz_ratio(text):
    """Return the number of bits of the text's tokens, over 7 bits for each character."""
    raise NotImplementedError
