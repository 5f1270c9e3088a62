"""LZW compression. See handout.md, and run `grader check` to test your work."""


def lzw_compress(data):
    """Return the list of codes for a bytes object."""
    raise NotImplementedError


def lzw_decompress(codes):
    """Return the bytes that have this list of codes."""
    raise NotImplementedError
