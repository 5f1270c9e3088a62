# base: model
# fails: is_prefix_free.equal_words


def is_prefix_free(code):
    return not any(a != b and b.startswith(a) for a in code.values() for b in code.values())
