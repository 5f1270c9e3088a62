# base: model
# fails: char_count
# mistake: shared-default


def char_count(text, counts={}):
    for char in text:
        counts[char] = counts.get(char, 0) + 1
    return counts
