# base: model
# fails: codes.arguments


def codes(tree, path=""):
    if isinstance(tree, str):
        return [tree, path]
    return codes(tree.pop(), path + "1") + codes(tree.pop(), path + "0")
