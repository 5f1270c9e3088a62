# base: model
# fails: compress.arguments


def compress(text, hcode):
    hcode[text] = "".join(hcode[char] for char in text)
    return hcode[text]
