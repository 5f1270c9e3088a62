# base: model
# fails: huffman.optimal
# mistake: fixed-length


def huffman(seq, frq):
    half = len(seq) // 2
    return [huffman(seq[:half], frq), huffman(seq[half:], frq)] if half else seq[0]
