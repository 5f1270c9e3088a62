# base: model
# fails: build_codec.paths, build_codec.prefix_free
# mistake: reversed-words


def build_codec(tree, path=""):
    if tree.left is None:
        return {tree.char: path or "0"}
    return build_codec(tree.left, "0" + path) | build_codec(tree.right, "1" + path)
