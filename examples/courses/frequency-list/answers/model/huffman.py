"""Project 3."""

from pathlib import Path

BYTES = range(256)


class HuffmanNode:
    def __init__(self, char, freq, left=None, right=None):
        self.char, self.freq, self.left, self.right = char, freq, left, right


def cnt_freq(path):
    data = Path(path).read_bytes()
    return [data.count(byte) for byte in BYTES]


def create_huff_tree(freqs):
    nodes = [HuffmanNode(byte, freq) for byte, freq in enumerate(freqs) if freq]
    while len(nodes) > 1:
        left, right, *nodes = sorted(nodes, key=lambda node: (node.freq, node.char))
        nodes.append(HuffmanNode(min(left.char, right.char), left.freq + right.freq, left, right))
    [root] = nodes
    return root


def create_code(root):
    def words(node, path):
        if node.left is None:
            return {node.char: path}
        return words(node.left, path + "0") | words(node.right, path + "1")

    return list(map(words(root, "").get, BYTES))


def huffman_encode(source, target):
    content = ""
    if data := Path(source).read_bytes():
        freqs = cnt_freq(source)
        code = create_code(create_huff_tree(freqs))
        header = " ".join(f"{byte} {freq}" for byte, freq in enumerate(freqs) if freq)
        content = header + "\n" + "".join(code[byte] for byte in data)
    Path(target).write_bytes(content.encode())


def huffman_decode(source, target):
    header, _, bits = Path(source).read_bytes().partition(b"\n")
    numbers = map(int, header.split())
    counts = dict(zip(numbers, numbers))
    data = bytearray()
    if counts:
        root = create_huff_tree([counts.get(byte, 0) for byte in BYTES])
        steps = iter(bits.decode())
        for _ in range(root.freq):
            node = root
            while node.left:
                node = node.right if next(steps) == "1" else node.left
            data.append(node.char)
    Path(target).write_bytes(data)
