# base: model
# fails: codesd.paths
# mistake: swapped-sides


def codesd(tree, path=""):
    if isinstance(tree, str):
        return {tree: path}
    return codesd(tree[0], path + "1") | codesd(tree[1], path + "0")
