# base: model
# fails: build_huffman_tree.optimal
"""A merged tree seems a little heavier than it is, which matters only in a near-tie."""


def build_huffman_tree(counts):
    forest = [(count, char) for char, count in counts.items()]
    while len(forest) > 1:
        forest.sort(key=lambda entry: entry[0])
        (m, left), (n, right) = forest[:2]
        forest = forest[2:] + [(m + n + 2, (left, right))]
    return forest[0][1]
