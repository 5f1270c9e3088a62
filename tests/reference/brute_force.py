"""Slow, obvious answers that share no code and no method with the reference."""

from functools import cache
from itertools import combinations_with_replacement, permutations, product


def named(*weights):
    return dict(zip("abcdefghijklmnopqrstuvwxyz", weights, strict=False))


def small_weights(sizes, values):
    """Every multiset of the values, in each of the sizes."""
    return [named(*ws) for size in sizes for ws in combinations_with_replacement(values, size)]


def bit_strings(lengths):
    return ["".join(bits) for length in lengths for bits in product("01", repeat=length)]


@cache
def prefix_code_lengths(size):
    """The word lengths of every prefix code with no word over size - 1 bits (Kraft's theorem)."""
    return [
        lengths
        for lengths in product(range(1, size), repeat=size)
        if sum(2 ** (size - length) for length in lengths) <= 2**size
    ]


@cache
def full_tree_depths(size):
    """The depths of the leaves, in every order, of every full binary tree."""
    shapes = {(0,)}
    for _ in range(size - 1):
        shapes = {
            tuple(sorted((*shape[:i], depth + 1, depth + 1, *shape[i + 1 :])))
            for shape in shapes
            for i, depth in enumerate(shape)
        }
    return {order for shape in shapes for order in permutations(shape)}


def dot(xs, ys):
    return sum(x * y for x, y in zip(xs, ys, strict=True))


def optimal_depths(weights):
    costs = {depths: dot(depths, weights.values()) for depths in full_tree_depths(len(weights))}
    least = min(costs.values())
    return [depths for depths, cost in costs.items() if cost == least]


def shortest_ambiguous_length(words, limit):
    """Count the readings of every string of up to `limit` bits."""
    readings = [{"": 1}]
    for length in range(1, limit + 1):
        level = {}
        for word in words:
            if len(word) <= length:
                for head, ways in readings[length - len(word)].items():
                    level[head + word] = level.get(head + word, 0) + ways
        if any(ways > 1 for ways in level.values()):
            return length
        readings.append(level)
    return None


def all_codes(symbols):
    """The code of every full tree over the symbols."""
    if len(symbols) == 1:
        yield {symbols[0]: ""}
    for sides in product("01", repeat=len(symbols)):
        zeros = [symbol for symbol, side in zip(symbols, sides, strict=True) if side == "0"]
        ones = [symbol for symbol in symbols if symbol not in zeros]
        if zeros and ones:
            for left, right in product(all_codes(zeros), all_codes(ones)):
                yield {s: "0" + w for s, w in left.items()} | {s: "1" + w for s, w in right.items()}


def all_shannon_fano_codes(weights):
    """Run the textbook method on every sorted order, with every best cut and both labellings."""

    def run(order):
        if len(order) == 1:
            return [{order[0]: ""}]
        gaps = {
            cut: abs(sum(map(weights.get, order[:cut])) - sum(map(weights.get, order[cut:])))
            for cut in range(1, len(order))
        }
        return [
            {s: bits[0] + w for s, w in head.items()} | {s: bits[1] + w for s, w in tail.items()}
            for cut, gap in gaps.items()
            if gap == min(gaps.values())
            for head, tail, bits in product(run(order[:cut]), run(order[cut:]), ["01", "10"])
        ]

    descending = sorted(weights.values(), reverse=True)
    orders = [o for o in permutations(weights) if [weights[s] for s in o] == descending]
    return {frozenset(code.items()) for order in orders for code in run(order)}


def greedy_choices(text, window, longest):
    """For each step of greedy LZ77, every token that may stand there; the nearest is first."""
    steps, place = [], 0
    while place < len(text):
        matches = [
            (back, length)
            for back in range(1, min(window, place) + 1)
            for length in range(3, min(longest, len(text) - place) + 1)
            if all(text[place + i] == text[place + i - back] for i in range(length))
        ]
        best = max((length for _, length in matches), default=1)
        steps.append([match for match in matches if match[1] == best] or [text[place]])
        place += best
    return steps
