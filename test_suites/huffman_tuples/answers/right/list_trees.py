import bisect


def char_count(text):
    counts = {}
    for c in text:
        try:
            counts[c] += 1
        except KeyError:
            counts[c] = 1
    return counts


def build_huffman_tree(counts):
    trees = sorted(counts, key=lambda c: counts[c])
    weights = [counts[c] for c in trees]
    while len(trees) > 1:
        weight = weights.pop(0) + weights.pop(0)
        tree = [trees.pop(0), trees.pop(0)]
        where = bisect.bisect_left(weights, weight)
        weights.insert(where, weight)
        trees.insert(where, tree)
    return trees[0]


def fill(node, path, code):
    if isinstance(node, (list, tuple)):
        for bit in "01":
            path.append(bit)
            fill(node[int(bit)], path, code)
            path.pop()
    else:
        code[node] = "".join(path) or "0"


def generate_hcode(tree):
    code = {}
    fill(tree, [], code)
    return code


def compress(text, hcode):
    bits = []
    for c in text:
        bits.extend(hcode[c])
    return "".join(bits)


def decompress(bits, tree):
    if not isinstance(tree, (list, tuple)):
        tree = [tree, tree]
    chars = []
    node = tree
    for bit in bits:
        node = node[0] if bit == "0" else node[1]
        if not isinstance(node, (list, tuple)):
            chars.append(node)
            node = tree
    return "".join(chars)
