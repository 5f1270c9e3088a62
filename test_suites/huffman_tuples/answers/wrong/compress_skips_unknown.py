# base: model
# fails: compress.unknown_symbol


def compress(text, hcode):
    return "".join(hcode[char] for char in text if char in hcode)
