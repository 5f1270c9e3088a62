# base: model
# fails: compress


def compress(hcode, text):
    return "".join(hcode[char] for char in text)
