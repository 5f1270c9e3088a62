# base: model
# fails: compress.arguments
"""Shows only when the code comes from another corpus."""


def compress(text, hcode):
    for char in set(hcode) - set(text):
        del hcode[char]
    return "".join(hcode[char] for char in text)
