# base: model
# fails: build_huffman_tree.optimal
# mistake: fixed-length

from collections import deque


def build_huffman_tree(counts):
    trees = deque(counts)
    while len(trees) > 1:
        trees.append((trees.popleft(), trees.popleft()))
    return trees[0]
