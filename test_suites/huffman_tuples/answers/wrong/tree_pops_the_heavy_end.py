# base: model
# fails: build_huffman_tree.optimal, pipeline.optimal
# mistake: merges-largest


def build_huffman_tree(counts):
    forest = list(counts.items())
    while len(forest) > 1:
        forest.sort(key=lambda entry: entry[1])
        (left, m), (right, n) = forest.pop(), forest.pop()
        forest.append(((left, right), m + n))
    return forest[0][0]
