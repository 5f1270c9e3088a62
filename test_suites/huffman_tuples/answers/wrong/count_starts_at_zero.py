# base: model
# fails: char_count.exact


def char_count(text):
    counts = {}
    for char in text:
        counts[char] = counts[char] + 1 if char in counts else 0
    return counts
