# base: model
# fails: generate_hcode.paths, generate_hcode.prefix_free, pipeline.prefix_free
# mistake: reversed-words


def generate_hcode(tree, word=""):
    if isinstance(tree, str):
        return {tree: word or "0"}
    return generate_hcode(tree[0], "0" + word) | generate_hcode(tree[1], "1" + word)
