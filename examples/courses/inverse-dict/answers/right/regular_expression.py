# base: model

import re


def decompress(bits, inverse):
    return re.sub("|".join(inverse), lambda word: inverse[word[0]], bits)
