# base: model
"""The key is a string that holds only each word's length."""

import json

decode_words = decode


def canonical(lengths):
    code, value, width = {}, 0, 0
    for length, point in lengths:
        value <<= length - width
        code[chr(point)], value, width = f"{value:0{length}b}", value + 1, length
    return code


def encode(text):
    lengths = sorted((len(word), ord(char)) for char, word in make_code(Counter(text)).items())
    return "".join(map(canonical(lengths).get, text)), json.dumps(lengths)


def decode(bits, key):
    return decode_words(bits, {word: char for char, word in canonical(json.loads(key)).items()})
