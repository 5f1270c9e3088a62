# base: model
# fails: compress

WORDS = {}


def compress(text, hcode):
    return "".join(WORDS.setdefault(char, hcode[char]) for char in text)
