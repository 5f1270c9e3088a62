# base: model
# fails: generate_hcode.paths
# mistake: lost-leading-zeros


def generate_hcode(tree):
    code, stack = {}, [(tree, 0)]
    while stack:
        node, digits = stack.pop()
        if isinstance(node, str):
            code[node] = str(digits)
        else:
            stack += [(node[bit], int(f"{digits}{bit}")) for bit in (0, 1)]
    return code
