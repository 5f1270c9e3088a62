# base: model
# fails: huffman.optimal


def huffman(seq, frq):
    trees, weights = list(seq), list(frq)
    while len(trees) > 1:
        first, second = (0, 1) if weights[0] <= weights[1] else (1, 0)
        for i in range(2, len(trees)):
            if weights[i] < weights[first]:
                first = i
            elif weights[i] < weights[second]:
                second = i
        trees[first] = [trees[first], trees[second]]
        weights[first] += weights[second]
        del trees[second], weights[second]
    return trees[0]
