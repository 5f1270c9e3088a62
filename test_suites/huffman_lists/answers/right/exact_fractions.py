# Exact sums settle a near-tie of probabilities otherwise than floats do. Words grow from the leaves.
from bisect import insort
from fractions import Fraction


def huffman(seq, frq):
    row = sorted(zip(map(Fraction, frq), seq), key=lambda entry: -entry[0])
    while len(row) > 1:
        (a, left), (b, right) = row.pop(), row.pop()
        insort(row, (a + b, [left, right]), key=lambda entry: -entry[0])
    return row[0][1]


def codesd(tree):
    if isinstance(tree, str):
        return {tree: ""}
    return {s: str(side) + word for side in (1, 0) for s, word in codesd(tree[side]).items()}


def codes(tree):
    flat = []
    for symbol, word in sorted(codesd(tree).items()):
        flat += [symbol, word]
    return flat
