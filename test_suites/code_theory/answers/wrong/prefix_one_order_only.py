# base: model
# fails: is_prefix_free.verdict
# mistake: one-order-only


def is_prefix_free(code):
    words = list(code.values())
    return not any(b.startswith(a) for i, a in enumerate(words) for b in words[i + 1 :])
