# base: model
# fails: build_huffman.growth
# mistake: quadratic-build
"""Linear when the weights are alike, since each merged tree is then the heaviest."""


def build_huffman(freq_list):
    forest = sorted((HuffmanTree(count, char) for char, count in freq_list), key=lambda t: t.freq)
    while len(forest) > 1:
        tree = HuffmanTree(0, None, forest.pop(0), forest.pop(0))
        place = len(forest)
        while place and forest[place - 1].freq > tree.freq:
            place -= 1
        forest.insert(place, tree)
    return forest[0]
