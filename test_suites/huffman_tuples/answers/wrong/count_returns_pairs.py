# base: model
# fails: char_count.exact


def char_count(text):
    return [(char, text.count(char)) for char in sorted(set(text))]
