# The heavier child goes left, and a bare leaf is coded "1".


def char_count(text):
    return {c: text.count(c) for c in sorted(set(text), reverse=True)}


def build_huffman_tree(counts):
    trees = list(counts.items())
    while len(trees) != 1:
        trees = sorted(trees, key=lambda t: -t[1])
        light = trees.pop()
        heavy = trees.pop()
        trees.append(((heavy[0], light[0]), heavy[1] + light[1]))
    return trees[0][0]


def suffixes(tree):
    if len(tree) == 1:
        return {tree: ""}
    return {c: str(side) + word for side in (1, 0) for c, word in suffixes(tree[side]).items()}


def generate_hcode(tree):
    return {tree: "1"} if len(tree) == 1 else suffixes(tree)


def compress(text, hcode):
    bits = ""
    for c in text:
        bits = bits + hcode[c]
    return bits


def decompress(bits, tree):
    text = ""
    i = 0
    while i < len(bits):
        node = tree
        if len(node) == 1:
            i += 1
        while len(node) == 2:
            node = node[int(bits[i])]
            i += 1
        text += node
    return text
