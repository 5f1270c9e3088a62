# base: model
# fails: generate_hcode.paths, pipeline.optimal


def generate_hcode(tree, prefix=""):
    if isinstance(tree, str):
        return {tree: "0" + prefix}
    return generate_hcode(tree[0], prefix + "0") | generate_hcode(tree[1], prefix + "1")
