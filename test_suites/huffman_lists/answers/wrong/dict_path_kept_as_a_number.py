# base: model
# fails: codesd.paths
# mistake: lost-leading-zeros


def codesd(tree, path=0):
    if isinstance(tree, str):
        return {tree: format(path, "b")}
    return codesd(tree[0], 2 * path) | codesd(tree[1], 2 * path + 1)
