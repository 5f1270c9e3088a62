# base: model
# fails: is_prefix_free.verdict
# mistake: substring-for-prefix


def is_prefix_free(code):
    return not any(code[s] in code[t] for s in code for t in code if s != t)
