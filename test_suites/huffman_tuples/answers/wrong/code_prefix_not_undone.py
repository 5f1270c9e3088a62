# base: model
# fails: generate_hcode.paths


def generate_hcode(tree, prefix=""):
    if isinstance(tree, str):
        return {tree: prefix or "0"}
    code = {}
    for bit, side in zip("01", tree):
        prefix += bit
        code.update(generate_hcode(side, prefix))
    return code
