# base: model
# fails: char_count

from collections import Counter

TOTALS = Counter()


def char_count(text):
    TOTALS.update(text)
    return dict(TOTALS)
