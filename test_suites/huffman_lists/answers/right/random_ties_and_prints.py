# Ties and sides fall at random, the search is quadratic, and every step prints.
import random


def huffman(seq, frq):
    trees, weights = list(seq), list(frq)
    while len(trees) > 1:
        pair, total = [], 0
        for _ in range(2):
            least = min(weights)
            place = random.choice([i for i, weight in enumerate(weights) if weight == least])
            pair.append(trees.pop(place))
            total += weights.pop(place)
        random.shuffle(pair)
        print("merged", total)
        trees.append(pair)
        weights.append(total)
    return trees[0]


def walk(tree, path):
    match tree:
        case [left, right]:
            yield from walk(left, [*path, "0"])
            yield from walk(right, [*path, "1"])
        case _:
            yield tree
            yield "".join(path)


def codes(tree):
    return list(walk(tree, []))


def codesd(tree):
    items = walk(tree, [])
    return {symbol: next(items) for symbol in items}


print(codes(huffman("abc", [3, 1, 1])))
