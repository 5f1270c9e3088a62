# base: model
# fails: huffman.optimal
# mistake: no-resort


def huffman(seq, frq):
    row = [symbol for _, symbol in sorted(zip(frq, seq))]
    while len(row) > 1:
        row = [row[:2]] + row[2:]
    return row[0]
