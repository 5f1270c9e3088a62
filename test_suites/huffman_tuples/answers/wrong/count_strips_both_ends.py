# base: model
# fails: char_count.exact
# mistake: white-space-stripped

from collections import Counter


def char_count(text):
    return dict(Counter(text.strip()))
