def walk(tree, word=""):
    if isinstance(tree, str):
        yield tree, word or "0"
        return
    for bit, child in zip("01", tree):
        yield from walk(child, word + bit)


def compress(text, hcode):
    return ("{}" * len(text)).format(*(hcode[char] for char in text))


def decompress(bits, tree):
    stream = iter(bits)
    text = ""
    for bit in stream:
        node = tree if isinstance(tree, str) else tree[int(bit)]
        while not isinstance(node, str):
            node = node[int(next(stream))]
        text += node
    return text
