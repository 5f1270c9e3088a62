# base: model
# fails: build_huffman_tree
"""Right on every first call; the same symbols with other counts get the old tree."""

TREES = {}


def build_huffman_tree(counts):
    forest = [(count, char) for char, count in counts.items()]
    while len(forest) > 1:
        forest.sort(key=lambda entry: entry[0])
        (m, left), (n, right) = forest[:2]
        forest = forest[2:] + [(m + n, (left, right))]
    return TREES.setdefault(frozenset(counts), forest[0][1])
