from collections import Counter, namedtuple
from operator import attrgetter

Node = namedtuple("Node", "left right")
Entry = namedtuple("Entry", "weight tree")


def char_count(text):
    return dict(Counter(text).most_common())


def build_huffman_tree(counts):
    entries = [Entry(weight, char) for char, weight in counts.items()]
    while entries[1:]:
        entries.sort(key=attrgetter("weight"))
        a, b = entries[:2]
        entries = entries[2:] + [Entry(a.weight + b.weight, Node(a.tree, b.tree))]
    return entries[0].tree


def paths(tree):
    if isinstance(tree, str):
        return [(tree, "")]
    node = Node(*tree)
    return [(c, "0" + p) for c, p in paths(node.left)] + [(c, "1" + p) for c, p in paths(node.right)]


def generate_hcode(tree):
    return {char: path or "0" for char, path in paths(tree)}


def compress(text, hcode):
    assert all(char in hcode for char in text), "a character has no word"
    return text.translate(str.maketrans(dict(hcode)))


def decompress(bits, tree):
    if isinstance(tree, str):
        return tree * len(bits)
    result, here = [], tree
    for bit in bits:
        left, right = here
        here = right if bit == "1" else left
        if isinstance(here, str):
            result.append(here)
            here = tree
    return "".join(result)
