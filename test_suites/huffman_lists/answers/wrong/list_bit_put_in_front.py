# base: model
# fails: codes.paths
# mistake: reversed-words


def codes(tree, path=""):
    if isinstance(tree, str):
        return [tree, path]
    return codes(tree[0], "0" + path) + codes(tree[1], "1" + path)
