# base: model
# fails: generate_hcode


def generate_hcode(tree, prefix=""):
    if isinstance(tree, str):
        return {tree: [int(bit) for bit in prefix or "0"]}
    return generate_hcode(tree[0], prefix + "0") | generate_hcode(tree[1], prefix + "1")
