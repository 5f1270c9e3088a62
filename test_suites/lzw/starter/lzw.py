"""LZW compression. See handout.md, and run `grader check` to test your work."""


def lzw_compress(data):
    """Return the list of codes for data, which is a bytes object."""
    raise NotImplementedError


def lzw_decompress(codes):
    """Return the original data for this list of codes, as a bytes object."""
    raise NotImplementedError
