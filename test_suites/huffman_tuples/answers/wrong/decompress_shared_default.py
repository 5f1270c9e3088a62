# base: model
# fails: decompress
# mistake: shared-default


def decompress(bits, tree, chars=[]):
    node = tree
    for bit in bits:
        if not isinstance(node, str):
            node = node[int(bit)]
        if isinstance(node, str):
            chars.append(node)
            node = tree
    return "".join(chars)
