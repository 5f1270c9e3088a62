# base: model
# fails: generate_hcode.one_symbol
# mistake: empty-word


def generate_hcode(tree):
    if len(tree) == 1:
        return {tree: ""}
    code = {}
    for bit, side in zip("01", tree):
        for char, word in generate_hcode(side).items():
            code[char] = bit + word
    return code
