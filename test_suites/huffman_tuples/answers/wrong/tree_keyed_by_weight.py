# base: model
# fails: build_huffman_tree.valid


def build_huffman_tree(counts):
    forest = {count: char for char, count in counts.items()}
    while len(forest) > 1:
        m, n = sorted(forest)[:2]
        forest[m + n] = (forest.pop(m), forest.pop(n))
    return forest.popitem()[1]
