# base: model
# fails: compress.joined


def compress(text, hcode):
    bits = "".join(hcode[char] for char in text)
    return bits + "0" * (-len(bits) % 8)
