import collections


def char_count(text):
    return collections.Counter(text)


def build_huffman_tree(counts):
    items = [(w, s) for s, w in counts.items()]
    for _ in range(len(items) - 1):
        items.sort(key=lambda item: item[0])
        (w0, t0), (w1, t1) = items[0], items[1]
        items[:2] = [(w0 + w1, (t0, t1))]
    return items[0][1]


def generate_hcode(tree, word=""):
    if isinstance(tree, str):
        return {tree: word or "0"}
    zero = generate_hcode(tree[0], word + "0")
    one = generate_hcode(tree[1], word + "1")
    return {**zero, **one}


def compress(text, hcode):
    pieces = []
    for s in text:
        pieces.append(hcode[s])
    return "".join(pieces)


def decompress(bits, tree):
    if isinstance(tree, str):
        return tree * len(bits)
    symbols = {word: s for s, word in generate_hcode(tree).items()}
    text = ""
    start, end = 0, 1
    while start < len(bits):
        if bits[start:end] in symbols:
            text += symbols[bits[start:end]]
            start, end = end, end + 1
        else:
            end + 1
    return text
