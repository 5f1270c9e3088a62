"""Our symbols are byte values, our trees are objects, and our bits are packed eight to a byte."""


def char_count(student, text):
    return {chr(byte): n for byte, n in student.char_count(text.encode("latin-1")).items()}


def build_huffman_tree(student, counts):
    def pairs(node):
        return chr(node.symbol) if node.left is None else (pairs(node.left), pairs(node.right))

    return pairs(student.build_huffman_tree({ord(char): n for char, n in counts.items()}))


def generate_hcode(student, tree):
    return {chr(byte): word for byte, word in student.generate_hcode(_nodes(student, tree)).items()}


def compress(student, text, hcode):
    packed = student.compress(text.encode("latin-1"), {ord(c): word for c, word in hcode.items()})
    bits, size = "".join(f"{byte:08b}" for byte in packed), sum(len(hcode.get(c, "")) for c in text)
    return bits[:size] if bits[size:] == "0" * (-size % 8) else f"{bits} (wrongly padded)"


def decompress(student, bits, tree):
    packed = bytes(int(bits[i : i + 8].ljust(8, "0"), 2) for i in range(0, len(bits), 8))
    node, size = tree, 0
    for bit in bits:
        node, size = (tree, size + 1) if isinstance(node := node[int(bit)], str) else (node, size)
    return student.decompress(_nodes(student, tree), packed, size).decode("latin-1")


def _nodes(student, tree):
    if isinstance(tree, str):
        return student.HuffmanTree(ord(tree))
    return student.HuffmanTree(None, _nodes(student, tree[0]), _nodes(student, tree[1]))
