"""A Huffman encoder and decoder. Read handout.md first. Run `grader check` to test your work."""


def encode(text):
    """Return a pair (bits, key).

    The bits are a string of 0s and 1s. The key is any value that `decode` needs to read them.
    """
    raise NotImplementedError


def decode(bits, key):
    """Decode the bits with the key, and return the original text."""
    raise NotImplementedError
