# Recursion everywhere, but never once per character or per bit of the whole input.


def char_count(text):
    if len(text) <= 1:
        return {text: 1} if text else {}
    first, second = char_count(text[: len(text) // 2]), char_count(text[len(text) // 2 :])
    return {c: first.get(c, 0) + second.get(c, 0) for c in {**first, **second}}


def build_huffman_tree(counts):
    if len(counts) == 1:
        return next(iter(counts))
    a, b, *rest = sorted(counts, key=counts.get)
    smaller = {tree: counts[tree] for tree in rest}
    smaller[a, b] = counts[a] + counts[b]
    return build_huffman_tree(smaller)


def generate_hcode(tree, prefix=""):
    if isinstance(tree, str):
        return {tree: prefix or "0"}
    return {**generate_hcode(tree[0], prefix + "0"), **generate_hcode(tree[1], prefix + "1")}


def compress(text, hcode):
    if len(text) <= 1:
        return hcode[text] if text else ""
    middle = len(text) // 2
    return compress(text[:middle], hcode) + compress(text[middle:], hcode)


def read_one(bits, i, tree):
    if isinstance(tree, str):
        return tree, i
    return read_one(bits, i + 1, tree[int(bits[i])])


def decompress(bits, tree):
    text, i = "", 0
    while i < len(bits):
        char, end = read_one(bits, i, tree)
        text += char
        i = max(end, i + 1)
    return text
