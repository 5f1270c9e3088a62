# base: model
# fails: build_huffman_tree.optimal
# mistake: no-resort


def build_huffman_tree(counts):
    tree, *others = sorted(counts, key=counts.get)
    for char in others:
        tree = (tree, char)
    return tree
