# base: model
# fails: build_huffman_tree.optimal
"""A new minimum should push the old one into second place."""


def build_huffman_tree(counts):
    forest = [(count, char) for char, count in counts.items()]
    while len(forest) > 1:
        first, second = (0, 1) if forest[0][0] <= forest[1][0] else (1, 0)
        for i in range(2, len(forest)):
            if forest[i][0] < forest[first][0]:
                first = i
            elif forest[i][0] < forest[second][0]:
                second = i
        merged = (forest[first][0] + forest[second][0], (forest[first][1], forest[second][1]))
        forest = [entry for i, entry in enumerate(forest) if i not in (first, second)] + [merged]
    return forest[0][1]
