# base: model
# fails: codes.complete


def codes(tree):
    for pair in leaves(tree, ""):
        yield from pair
