# base: model
# fails: decompress.text


def decompress(bits, tree):
    if isinstance(tree, str):
        return tree * len(bits)
    text, node = "", tree
    for bit in bits:
        node = node[1] if bit else node[0]
        if isinstance(node, str):
            text, node = text + node, tree
    return text
