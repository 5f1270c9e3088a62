# base: model
# fails: is_uniquely_decodable.verdict
# mistake: prefix-free-only


def is_uniquely_decodable(code):
    return is_prefix_free(code)
