# base: model
# fails: compress.joined, compress.unknown_symbol, compress.arguments


def compress(text, hcode):
    raise KeyError(text)
