# base: model
# fails: char_count.exact, char_count.one_symbol


def char_count(text):
    return {char: text.count(char) / len(text) for char in set(text)}
