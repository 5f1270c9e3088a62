"""Our functions take paths, lists of 256 and HuffmanNode objects."""

from pathlib import Path


def char_count(student, text):
    Path("in").write_bytes(text.encode("latin-1"))
    return {chr(byte): n for byte, n in enumerate(student.char_count("in")) if n}


def build_huffman_tree(student, counts):
    def pairs(node):
        return chr(node.char) if node.left is None else (pairs(node.left), pairs(node.right))

    return pairs(student.build_huffman_tree([counts.get(chr(byte), 0) for byte in range(256)]))


def generate_hcode(student, tree):
    def nodes(tree):
        if isinstance(tree, str):
            return student.HuffmanNode(ord(tree), 1)
        left, right = map(nodes, tree)
        return student.HuffmanNode(min(left.char, right.char), left.freq + right.freq, left, right)

    words = student.generate_hcode(nodes(tree))
    return {chr(byte): word for byte, word in enumerate(words) if word is not None}


def huffman_encode(student, text):
    return _through_files(student.huffman_encode, text)


def huffman_decode(student, content):
    return _through_files(student.huffman_decode, content)


def _through_files(function, text):
    Path("in").write_bytes(text.encode("latin-1"))
    Path("out").write_bytes(b"")
    function("in", "out")
    return Path("out").read_bytes().decode("latin-1")
