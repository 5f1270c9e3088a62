# base: model
# fails: build_codec.arguments


def build_codec(tree, path=""):
    left, right, tree.left, tree.right = tree.left, tree.right, None, None
    if left is None:
        return {tree.char: path or "0"}
    return build_codec(left, path + "0") | build_codec(right, path + "1")
