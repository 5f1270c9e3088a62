# base: model
# fails: huffman.optimal
# mistake: shannon-fano


def huffman(seq, frq):
    if len(seq) == 1:
        return seq[0]
    frq, seq = zip(*sorted(zip(frq, seq), reverse=True))
    cut = min(range(1, len(seq)), key=lambda n: abs(sum(frq[:n]) - sum(frq[n:])))
    return [huffman(seq[:cut], frq[:cut]), huffman(seq[cut:], frq[cut:])]
