# base: model
# fails: is_uniquely_decodable.verdict
# mistake: prefix-or-suffix-only


def is_uniquely_decodable(code):
    return is_prefix_free(code) or is_prefix_free({s: word[::-1] for s, word in code.items()})
