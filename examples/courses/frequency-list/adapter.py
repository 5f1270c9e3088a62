"""Translate between the built-in's data and this course's.

In this course, functions take file paths, lists with 256 items, and HuffmanNode objects.
"""

from pathlib import Path


def char_count(student, text):
    Path("in").write_bytes(text.encode("latin-1"))
    counts = student.char_count("in")
    return {chr(byte): count for byte, count in enumerate(counts) if count}


def build_huffman_tree(student, counts):
    root = student.build_huffman_tree([counts.get(chr(byte), 0) for byte in range(256)])
    return _to_pairs(root)


def generate_hcode(student, tree):
    codewords = student.generate_hcode(_to_nodes(student, tree))
    return {chr(byte): codeword for byte, codeword in enumerate(codewords) if codeword is not None}


def huffman_encode(student, text):
    return _call_with_files(student.huffman_encode, text)


def huffman_decode(student, content):
    return _call_with_files(student.huffman_decode, content)


def _to_pairs(node):
    if node.left is None:
        return chr(node.char)
    return _to_pairs(node.left), _to_pairs(node.right)


def _to_nodes(student, tree):
    if isinstance(tree, str):
        return student.HuffmanNode(ord(tree), 1)
    left, right = _to_nodes(student, tree[0]), _to_nodes(student, tree[1])
    return student.HuffmanNode(min(left.char, right.char), left.freq + right.freq, left, right)


def _call_with_files(function, text):
    """Give the function an input file that contains the text, and return its output file."""
    Path("in").write_bytes(text.encode("latin-1"))
    Path("out").write_bytes(b"")
    function("in", "out")
    return Path("out").read_bytes().decode("latin-1")
