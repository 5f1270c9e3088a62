# base: model
# fails: compress.joined


def compress(text, hcode):
    print("".join(hcode[char] for char in text))
