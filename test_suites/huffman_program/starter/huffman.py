"""A Huffman file compressor. See handout.md, and run `grader check` to test your work."""

import sys


def table(source):
    """Print each byte value in the source file, with its codeword."""
    raise NotImplementedError


def compress(source, target):
    """Compress the source file, and write the result to the target file."""
    raise NotImplementedError


def expand(source, target):
    """Read a source file that `compress` wrote, and write the original data to the target file."""
    raise NotImplementedError


if __name__ == "__main__":
    subcommands = {"table": table, "compress": compress, "expand": expand}
    name, *paths = sys.argv[1:]
    subcommands[name](*paths)
