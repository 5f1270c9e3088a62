# base: model
# fails: build_codec.paths
# mistake: shared-default


def build_codec(tree, path="", codec={}):
    if tree.left is None:
        codec[tree.char] = path or "0"
    else:
        build_codec(tree.left, path + "0")
        build_codec(tree.right, path + "1")
    return codec
