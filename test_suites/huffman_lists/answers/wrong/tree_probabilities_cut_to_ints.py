# base: model
# fails: huffman.probabilities


_huffman = huffman


def huffman(seq, frq):
    return _huffman(seq, [int(weight) for weight in frq])
