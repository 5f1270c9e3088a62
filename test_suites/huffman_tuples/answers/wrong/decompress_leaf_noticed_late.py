# base: model
# fails: decompress.text, pipeline.round_trip
# mistake: last-symbol-lost


def decompress(bits, tree):
    if isinstance(tree, str):
        return tree * len(bits)
    text, node = "", tree
    for bit in bits:
        if isinstance(node, str):
            text, node = text + node, tree
        node = node[int(bit)]
    return text
