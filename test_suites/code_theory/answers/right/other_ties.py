# Heavy symbols get the 1, the last closest cut is taken, and merged trees win ties.
import heapq
from fractions import Fraction
from itertools import accumulate


def is_prefix_free(code):
    words = sorted(code.values())
    return all(not b.startswith(a) for a, b in zip(words, words[1:]))


def is_uniquely_decodable(code):
    words = set(code.values())
    if len(words) < len(code):
        return False

    def rests(starts, wholes):
        return frozenset(w[n:] for w in wholes for n in range(1, len(w)) if w[:n] in starts)

    rounds, current = set(), rests(words, words)
    while current not in rounds:
        if current & words:
            return False
        rounds.add(current)
        current = rests(words, current) | rests(current, words)
    return True


def weighted_length(code, weights):
    return float(sum(len(word) * weights[symbol] for symbol, word in code.items()))


def average_length(code, weights):
    total = sum(weights.values())
    return sum(weights[symbol] / total * len(word) for symbol, word in code.items())


def shannon_fano(weights):
    code = dict.fromkeys(weights, "" if len(weights) > 1 else "1")
    rows = [sorted(weights, key=lambda symbol: (-weights[symbol], -ord(symbol)))]
    while rows:
        row = rows.pop()
        if len(row) > 1:
            *heads, total = accumulate(weights[symbol] for symbol in row)
            cut = max(range(1, len(row)), key=lambda n: (-abs(total - 2 * heads[n - 1]), n))
            for place, symbol in enumerate(row):
                code[symbol] += "1" if place < cut else "0"
            rows += [row[:cut], row[cut:]]
    return code


def length_profiles(weights):
    if len(weights) == 1:
        return frozenset({(1,)})
    forests = {tuple(sorted((weight, (0,)) for weight in weights.values()))}
    for _ in range(len(weights) - 1):
        after = set()
        for forest in forests:
            for first, rest in lightest(forest):
                for second, others in lightest(rest):
                    depths = tuple(sorted(d + 1 for d in first[1] + second[1]))
                    after.add(tuple(sorted([*others, (first[0] + second[0], depths)])))
        forests = after
    return frozenset(forest[0][1] for forest in forests)


def lightest(forest):
    return [(t, forest[:i] + forest[i + 1 :]) for i, t in enumerate(forest) if t[0] == forest[0][0]]


def ascii2bits(text):
    return "".join(bin(byte + 128)[3:] for byte in text.encode("ascii"))


def cover_ascii(corpus):
    return "".join(sorted([*corpus, *bytes(range(128)).decode()], reverse=True))


def compression_ratio(text, corpus):
    heap = sorted((corpus.count(char), ord(char), char) for char in set(corpus))
    lengths = dict.fromkeys(corpus, 0)
    while len(heap) > 1:
        a, b = heapq.heappop(heap), heapq.heappop(heap)
        for char in a[2] + b[2]:
            lengths[char] += 1
        heapq.heappush(heap, (a[0] + b[0], len(heap) - 1000, a[2] + b[2]))
    return Fraction(sum(max(1, lengths[char]) for char in text), 7 * len(text))
