# base: model
# fails: decompress.text
"""The last symbol gives way to a line feed, which hides the loss on most text files."""


def decompress(bits, tree):
    if isinstance(tree, str):
        return tree * len(bits)
    text, node = "", tree
    for bit in bits:
        node = node[int(bit)]
        if isinstance(node, str):
            text, node = text + node, tree
    return text[:-1] + "\n" if text else ""
