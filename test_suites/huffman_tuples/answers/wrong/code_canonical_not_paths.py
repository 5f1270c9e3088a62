# base: model
# fails: generate_hcode.paths


def depths(tree, depth=0):
    if isinstance(tree, str):
        return [(depth, tree)]
    return depths(tree[0], depth + 1) + depths(tree[1], depth + 1)


def generate_hcode(tree):
    code, number, previous = {}, 0, 0
    for depth, char in sorted(depths(tree)):
        number <<= depth - previous
        code[char] = format(number, "b").zfill(depth)
        number, previous = number + 1, depth
    return code
