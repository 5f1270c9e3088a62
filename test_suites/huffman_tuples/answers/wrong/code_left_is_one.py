# base: model
# fails: generate_hcode.paths
# mistake: swapped-sides


def generate_hcode(tree, prefix=""):
    if isinstance(tree, str):
        return {tree: prefix or "0"}
    return generate_hcode(tree[0], prefix + "1") | generate_hcode(tree[1], prefix + "0")
