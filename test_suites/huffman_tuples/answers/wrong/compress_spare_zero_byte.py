# base: model
# fails: compress.joined


def compress(text, hcode):
    bits = "".join(hcode[char] for char in text)
    if bits and len(bits) % 8 == 0:
        bits += "0" * 8
    return bits
