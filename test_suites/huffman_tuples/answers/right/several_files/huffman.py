from bitcoding import compress, decompress
from forest import Forest


def char_count(text):
    counts = {}
    while text:
        rest = text.replace(text[0], "")
        counts[text[0]] = len(text) - len(rest)
        text = rest
    return counts


def build_huffman_tree(counts):
    forest = Forest()
    for char in counts:
        forest.add(counts[char], char)
    while len(forest) > 1:
        m, left = forest.remove_lightest()
        n, right = forest.remove_lightest()
        forest.add(m + n, (left, right))
    return forest.remove_lightest()[1]


def generate_hcode(tree):
    from bitcoding import walk

    return dict(walk(tree))
