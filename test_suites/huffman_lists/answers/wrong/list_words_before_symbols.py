# base: model
# fails: codes.complete


def codes(tree):
    return [item for symbol, word in leaves(tree, "") for item in (word, symbol)]
