# base: model
# Every free choice falls at random.
import random


def shannon_fano(weights):
    def split(row, prefix):
        if len(row) == 1:
            return [(row[0], prefix or random.choice("01"))]
        numbers = [weights[symbol] for symbol in row]
        gaps = {cut: abs(sum(numbers[:cut]) - sum(numbers[cut:])) for cut in range(1, len(row))}
        least = min(gaps.values())
        cut = random.choice([cut for cut in gaps if gaps[cut] == least])
        first, second = random.sample("01", 2)
        return split(row[:cut], prefix + first) + split(row[cut:], prefix + second)

    return dict(split(sorted(weights, key=lambda symbol: (weights[symbol], random.random())), ""))


def cover_ascii(corpus):
    chars = list(corpus) + [chr(n) for n in range(128)]
    random.shuffle(chars)
    return "".join(chars)


def compression_ratio(text, corpus):
    forest = [(count, {char: ""}) for char, count in Counter(corpus).items()]
    while len(forest) > 1:
        forest.sort(key=lambda tree: (tree[0], random.random()))
        (m, left), (n, right) = forest[:2]
        words = {c: bit + w for bit, side in zip("01", (left, right)) for c, w in side.items()}
        forest[:2] = [(m + n, words)]
    bits = "".join(forest[0][1][char] or "0" for char in text)
    return len(bits) / len(ascii2bits(text))
