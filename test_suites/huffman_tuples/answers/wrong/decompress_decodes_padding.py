# base: model
# fails: decompress.text
# mistake: padding-decoded


def decompress(bits, tree):
    if isinstance(tree, str):
        return tree * len(bits)
    bits += "0" * (-len(bits) % 8)
    text, node = "", tree
    for bit in bits:
        node = node[int(bit)]
        if isinstance(node, str):
            text, node = text + node, tree
    return text
