# base: model
# fails: build_huffman_tree.optimal


def build_huffman_tree(counts):
    forest = [(count, char) for char, count in counts.items()]
    while len(forest) > 1:
        forest.sort(key=lambda entry: str(entry[0]))
        (m, left), (n, right) = forest[:2]
        forest = forest[2:] + [(m + n, (left, right))]
    return forest[0][1]
