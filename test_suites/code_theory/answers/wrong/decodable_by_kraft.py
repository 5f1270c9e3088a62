# base: model
# fails: is_uniquely_decodable.verdict
# mistake: kraft-only


def is_uniquely_decodable(code):
    return sum(2.0 ** -len(word) for word in code.values()) <= 1
