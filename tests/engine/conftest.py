from tests.huffman_tuples import grader  # noqa: F401
