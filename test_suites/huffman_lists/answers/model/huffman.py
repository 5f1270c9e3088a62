"""Huffman trees. A leaf is a character, an inner node a list of two trees; left is 0."""


def huffman(seq, frq):
    forest = list(zip(frq, seq))
    while len(forest) > 1:
        forest.sort(key=lambda entry: entry[0])
        (left_weight, left), (right_weight, right), *others = forest
        forest = [(left_weight + right_weight, [left, right]), *others]
    [(_, tree)] = forest
    return tree


def leaves(tree, path):
    if isinstance(tree, str):
        return [(tree, path)]
    left, right = tree
    return [*leaves(left, path + "0"), *leaves(right, path + "1")]


def codes(tree):
    return [item for pair in leaves(tree, "") for item in pair]


def codesd(tree):
    return dict(leaves(tree, ""))
