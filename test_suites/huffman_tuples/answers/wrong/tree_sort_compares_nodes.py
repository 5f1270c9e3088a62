# base: model
# fails: build_huffman_tree
# mistake: compares-trees

class Node:
    def __init__(self, shape):
        self.shape = shape


def build_huffman_tree(counts):
    forest = [(count, Node(char)) for char, count in counts.items()]
    while len(forest) > 1:
        (m, left), (n, right), *forest = sorted(forest)
        forest.append((m + n, Node((left.shape, right.shape))))
    return forest[0][1].shape
