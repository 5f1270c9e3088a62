# base: model
# fails: generate_hcode
# mistake: shared-default


def generate_hcode(tree, prefix="", code={}):
    if isinstance(tree, str):
        code[tree] = prefix or "0"
    else:
        generate_hcode(tree[0], prefix + "0", code)
        generate_hcode(tree[1], prefix + "1", code)
    return code
