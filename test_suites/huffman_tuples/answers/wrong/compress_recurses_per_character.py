# base: model
# fails: compress


def compress(text, hcode):
    return hcode[text[0]] + compress(text[1:], hcode) if text else ""
