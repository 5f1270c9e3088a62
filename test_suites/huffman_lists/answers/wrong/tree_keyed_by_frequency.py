# base: model
# fails: huffman.valid


_huffman = huffman


def huffman(seq, frq):
    symbols = dict(zip(frq, seq))
    return _huffman(list(symbols.values()), list(symbols))
