# base: model
# fails: generate_hcode.paths
# mistake: reversed-words


def climb(tree):
    if isinstance(tree, str):
        return [(tree, "")]
    return [(char, word + bit) for bit, side in zip("01", tree) for char, word in climb(side)]


def generate_hcode(tree):
    return {char: word or "0" for char, word in climb(tree)}
