# base: model
# fails: shannon_fano.cuts
# mistake: huffman-instead


def shannon_fano(weights):
    forest = [(weight, {symbol: ""}) for symbol, weight in weights.items()]
    while len(forest) > 1:
        (m, left), (n, right), *others = sorted(forest, key=lambda tree: tree[0])
        words = {s: bit + w for bit, side in zip("01", (left, right)) for s, w in side.items()}
        forest = [*others, (m + n, words)]
    return {symbol: word or "0" for symbol, word in forest[0][1].items()}
