# base: model
# fails: build_huffman.growth
# mistake: quadratic-build

from operator import attrgetter


def build_huffman(freq_list):
    forest = [HuffmanTree(count, char) for char, count in freq_list]
    while len(forest) > 1:
        forest.sort(key=attrgetter("freq"))
        forest[:2] = [HuffmanTree(0, None, *forest[:2])]
    return forest[0]
