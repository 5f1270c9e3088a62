# base: model
# fails: huffman.optimal
# mistake: merges-largest


def huffman(seq, frq):
    forest = list(zip(frq, seq))
    while len(forest) > 1:
        forest.sort(key=lambda entry: entry[0])
        (m, left), (n, right) = forest.pop(), forest.pop()
        forest.append((m + n, [left, right]))
    return forest[0][1]
