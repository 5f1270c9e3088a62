# base: model
# fails: char_count.exact

from itertools import groupby


def char_count(text):
    return {char: len(list(run)) for char, run in groupby(text)}
