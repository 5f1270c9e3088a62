"""Slow, obviously correct algorithms that share no code and no method with `reference`."""

from functools import cache
from itertools import combinations_with_replacement, permutations, product


def by_letter(*values):
    """Return a dict that maps a, b, c and so on to the values."""
    return dict(zip("abcdefghijklmnopqrstuvwxyz", values, strict=False))


def small_weights(sizes, values):
    """Return the weights for every multiset of the values, in each of the sizes."""
    return [by_letter(*ws) for size in sizes for ws in combinations_with_replacement(values, size)]


def bit_strings(lengths):
    """Return every bit string that has one of these lengths."""
    return ["".join(bits) for length in lengths for bits in product("01", repeat=length)]


@cache
def prefix_code_lengths(size):
    """Return all codeword lengths below `size` that satisfy Kraft's inequality."""
    return [
        lengths
        for lengths in product(range(1, size), repeat=size)
        if sum(2 ** (size - length) for length in lengths) <= 2**size
    ]


@cache
def full_tree_depths(size):
    """Return the leaf depths of every full binary tree with `size` leaves, in every order."""
    shapes = {(0,)}
    for _ in range(size - 1):
        shapes = {
            tuple(sorted((*shape[:i], depth + 1, depth + 1, *shape[i + 1 :])))
            for shape in shapes
            for i, depth in enumerate(shape)
        }
    return {order for shape in shapes for order in permutations(shape)}


def dot_product(xs, ys):
    return sum(x * y for x, y in zip(xs, ys, strict=True))


def optimal_depths(weights):
    """Return the leaf depths of every optimal tree, in the order of the weights."""
    trees = full_tree_depths(len(weights))
    costs = {depths: dot_product(depths, weights.values()) for depths in trees}
    least = min(costs.values())
    return [depths for depths, cost in costs.items() if cost == least]


def shortest_ambiguous_length(codewords, limit):
    """Return the length of a shortest ambiguous string of at most `limit` bits, or None."""
    decodings = [{"": 1}]  # for each length, the number of ways to decode each string
    for length in range(1, limit + 1):
        level = {}
        for codeword in codewords:
            if len(codeword) <= length:
                for head, ways in decodings[length - len(codeword)].items():
                    level[head + codeword] = level.get(head + codeword, 0) + ways
        if any(ways > 1 for ways in level.values()):
            return length
        decodings.append(level)
    return None


def all_codes(symbols):
    """Yield the code of every full tree that has these symbols as its leaves."""
    if len(symbols) == 1:
        yield {symbols[0]: ""}
    for sides in product("01", repeat=len(symbols)):
        zeros = [symbol for symbol, side in zip(symbols, sides, strict=True) if side == "0"]
        ones = [symbol for symbol in symbols if symbol not in zeros]
        if zeros and ones:
            for left, right in product(all_codes(zeros), all_codes(ones)):
                yield {s: "0" + w for s, w in left.items()} | {s: "1" + w for s, w in right.items()}


def all_shannon_fano_codes(weights):
    """Run the textbook method on every sorted order, with every best split and both bit choices."""

    def run(order):
        if len(order) == 1:
            return [{order[0]: ""}]
        differences = {
            split: abs(sum(map(weights.get, order[:split])) - sum(map(weights.get, order[split:])))
            for split in range(1, len(order))
        }
        return [
            {s: bits[0] + w for s, w in head.items()} | {s: bits[1] + w for s, w in tail.items()}
            for split, difference in differences.items()
            if difference == min(differences.values())
            for head, tail, bits in product(run(order[:split]), run(order[split:]), ["01", "10"])
        ]

    descending = sorted(weights.values(), reverse=True)
    orders = [o for o in permutations(weights) if [weights[s] for s in o] == descending]
    return {frozenset(code.items()) for order in orders for code in run(order)}


def greedy_choices(text, window, max_length):
    """Return the allowed tokens for each step of greedy LZ77, nearest match first."""
    steps, position = [], 0
    while position < len(text):
        matches = [
            (back, length)
            for back in range(1, min(window, position) + 1)
            for length in range(3, min(max_length, len(text) - position) + 1)
            if all(text[position + i] == text[position + i - back] for i in range(length))
        ]
        best = max((length for _, length in matches), default=1)
        steps.append([match for match in matches if match[1] == best] or [text[position]])
        position += best
    return steps
