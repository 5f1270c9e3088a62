"""A Huffman encoder and decoder. See handout.md, and run `grader check` to test your work."""


def encode(text):
    """Return (bits, key): a string of 0 and 1, and whatever decode needs to read it."""
    raise NotImplementedError


def decode(bits, key):
    """Return the text that the bits spell."""
    raise NotImplementedError
