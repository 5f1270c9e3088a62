# base: model
# fails: build_huffman_tree


def build_huffman_tree(counts):
    forest = [(count, char) for char, count in counts.items()]
    while len(forest) > 1:
        (m, left), (n, right), *others = sorted(forest, key=lambda entry: entry[0])
        others.append((m + n, (left, right)))
    return forest[0][1]
