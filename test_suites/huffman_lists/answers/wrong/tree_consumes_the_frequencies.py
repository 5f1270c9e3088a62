# base: model
# fails: huffman.arguments


def huffman(seq, frq):
    trees = list(seq)
    while len(trees) > 1:
        pair, total = [], 0
        for _ in range(2):
            place = frq.index(min(frq))
            pair.append(trees.pop(place))
            total += frq.pop(place)
        trees.append(pair)
        frq.append(total)
    return trees[0]
