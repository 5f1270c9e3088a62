# base: model
# fails: generate_hcode.paths
# mistake: lost-leading-zeros


def generate_hcode(tree, number=0):
    if isinstance(tree, str):
        return {tree: bin(number)[2:]}
    return generate_hcode(tree[0], 2 * number) | generate_hcode(tree[1], 2 * number + 1)
