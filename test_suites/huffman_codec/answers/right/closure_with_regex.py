# base: model
"""The key is a function."""

import re


def encode(text):
    code = make_code(Counter(text))
    chars = {word: char for char, word in code.items()}
    pattern = re.compile("|".join(chars))
    read = lambda bits: "".join(chars[word] for word in pattern.findall(bits) if word)
    return [text.translate(str.maketrans(code)), read]


def decode(bits, key):
    return key(bits)
