"""A Huffman file compressor. See handout.md, and run `grader check` to test your work."""

import sys


def table(source):
    """Print each byte value of the file with its word."""
    raise NotImplementedError


def compress(source, target):
    """Write a file from which `expand` can restore the source."""
    raise NotImplementedError


def expand(source, target):
    """Restore the file that `compress` was given."""
    raise NotImplementedError


if __name__ == "__main__":
    {"table": table, "compress": compress, "expand": expand}[sys.argv[1]](*sys.argv[2:])
