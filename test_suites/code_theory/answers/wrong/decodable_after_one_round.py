# base: model
# fails: is_uniquely_decodable.verdict
# mistake: one-round-only


def is_uniquely_decodable(code):
    words = set(code.values())
    return len(words) == len(code) and not dangling(words, words) & words
