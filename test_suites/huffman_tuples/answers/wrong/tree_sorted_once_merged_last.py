# base: model
# fails: build_huffman_tree.optimal
# mistake: no-resort


def build_huffman_tree(counts):
    forest = sorted(counts.items(), key=lambda entry: entry[1])
    while len(forest) > 1:
        (left, m), (right, n) = forest.pop(0), forest.pop(0)
        forest.append(((left, right), m + n))
    return forest[0][0]
