# base: model
# fails: codesd.complete
# mistake: shared-default


def codesd(tree, path="", code={}):
    if isinstance(tree, str):
        code[tree] = path
    else:
        codesd(tree[0], path + "0", code)
        codesd(tree[1], path + "1", code)
    return code
