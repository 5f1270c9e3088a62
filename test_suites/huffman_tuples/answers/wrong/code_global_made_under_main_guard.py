# base: model
# fails: generate_hcode


def generate_hcode(tree, prefix=""):
    if isinstance(tree, str):
        return {tree: prefix or LEFT}
    return generate_hcode(tree[0], prefix + LEFT) | generate_hcode(tree[1], prefix + RIGHT)


if __name__ == "__main__":
    LEFT, RIGHT = "01"
