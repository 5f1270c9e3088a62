# base: model
# fails: compress.unknown_symbol


def compress(text, hcode):
    return text.translate({ord(char): word for char, word in hcode.items()})
