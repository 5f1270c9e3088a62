# base: model
# fails: char_count.exact

from collections import Counter


def char_count(text):
    return dict(Counter(text).most_common(256))
