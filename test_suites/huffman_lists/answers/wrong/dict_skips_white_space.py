# base: model
# fails: codesd.complete


def codesd(tree):
    return {symbol: word for symbol, word in leaves(tree, "") if symbol.strip()}
