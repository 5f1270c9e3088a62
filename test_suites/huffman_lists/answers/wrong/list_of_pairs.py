# base: model
# fails: codes.complete


def codes(tree):
    return leaves(tree, "")
