# base: model
# fails: compress.joined
# mistake: white-space-stripped


def compress(text, hcode):
    return "".join(hcode[char] for char in text.strip())
