"""Prefix codes, decodability and code lengths."""

from collections import Counter
from itertools import accumulate, combinations, permutations


def dangling(shorter, longer):
    return {b.removeprefix(a) for a in shorter for b in longer if b.startswith(a)}


def is_prefix_free(code):
    return not any(b.startswith(a) for a, b in permutations(code.values(), 2))


def is_uniquely_decodable(code):
    words = code.values()
    new = {b.removeprefix(a) for a, b in permutations(words, 2) if b.startswith(a)}
    seen = set()
    while new:
        seen |= new
        new = (dangling(words, new) | dangling(new, words)) - seen
    return "" not in seen


def cost(code, weights):
    return sum(weight * len(code[symbol]) for symbol, weight in weights.items())


def weighted_length(code, weights):
    return cost(code, weights)


def average_length(code, weights):
    return cost(code, weights) / sum(weights.values())


def shannon_fano(weights):
    def words(row, prefix):
        if len(row) == 1:
            return dict.fromkeys(row, prefix or "0")
        *heads, total = accumulate(map(weights.get, row))
        gaps = [abs(total - 2 * head) for head in heads]
        cut = gaps.index(min(gaps)) + 1
        return words(row[:cut], prefix + "0") | words(row[cut:], prefix + "1")

    return words(sorted(weights, key=weights.get, reverse=True), "")


def length_profiles(weights):
    def profiles(forest):
        """Each tree of the forest is its weight and the depths of its leaves."""
        if len(forest) == 1:
            [(_, depths)] = forest
            return {tuple(sorted(depth or 1 for depth in depths))}
        lightest = sum(sorted(weight for weight, _ in forest)[:2])
        found = set()
        for (i, (m, left)), (j, (n, right)) in combinations(enumerate(forest), 2):
            if m + n == lightest:
                others = [tree for k, tree in enumerate(forest) if k not in {i, j}]
                found |= profiles([(lightest, [depth + 1 for depth in left + right]), *others])
        return found

    return profiles([(weight, [0]) for weight in weights.values()])


def ascii2bits(text):
    return "".join(format(ord(char), "07b") for char in text)


def cover_ascii(corpus):
    return corpus + "".join(map(chr, range(128)))


def huffman_bits(text, corpus):
    """Each merge adds a bit to every character below it."""
    forest = [(count, text.count(char)) for char, count in Counter(corpus).items()]
    bits = 0
    while len(forest) > 1:
        (m, left_uses), (n, right_uses), *others = sorted(forest)
        forest = [(m + n, left_uses + right_uses), *others]
        bits += left_uses + right_uses
    return bits or len(text)


def compression_ratio(text, corpus):
    return huffman_bits(text, corpus) / (7 * len(text))
