# base: model
# fails: build_huffman.growth
# mistake: quadratic-build


def build_huffman(freq_list):
    forest = {HuffmanTree(count, char): count for char, count in freq_list}
    while len(forest) > 1:
        forest.pop(left := min(forest, key=forest.get))
        forest.pop(right := min(forest, key=forest.get))
        forest[HuffmanTree(0, None, left, right)] = left.freq + right.freq
    return next(iter(forest))
