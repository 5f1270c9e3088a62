# base: model
# fails: huffman.valid


_huffman = huffman


def huffman(seq, frq):
    return [_huffman(seq, frq)]
