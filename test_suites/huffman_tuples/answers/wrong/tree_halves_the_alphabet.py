# base: model
# fails: build_huffman_tree.optimal, pipeline.optimal
# mistake: fixed-length


def balanced(chars):
    if len(chars) == 1:
        return chars[0]
    return balanced(chars[: len(chars) // 2]), balanced(chars[len(chars) // 2 :])


def build_huffman_tree(counts):
    return balanced(sorted(counts))
