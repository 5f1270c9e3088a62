# base: model
# fails: generate_hcode


def generate_hcode(tree):
    code, prefix = {}, ""
    while not isinstance(tree, str):
        left, tree = tree
        code[left] = prefix + "0"
        prefix += "1"
    code[tree] = prefix or "0"
    return code
