# base: model
# fails: codes.complete


def codes(tree):
    flat = []
    for symbol, word in leaves(tree, ""):
        flat += symbol
        flat += word
    return flat
