# base: model
# fails: compress.joined, compress.empty


def compress(text, hcode):
    return [hcode[char] for char in text]
