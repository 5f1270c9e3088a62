# base: model
# fails: compress.joined


def compress(text, hcode):
    return " ".join(hcode[char] for char in text)
