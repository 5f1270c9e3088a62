"""Ties and sides are picked at random, and the key is nested tuples with the text's length."""

import random


def encode(text):
    forest = [(text.count(char), char) for char in sorted(set(text))]
    while len(forest) > 1:
        random.shuffle(forest)
        forest.sort(key=lambda entry: -entry[0])
        (one, left), (other, right) = random.sample([forest.pop(), forest.pop()], 2)
        forest.append((one + other, (left, right)))
    tree = forest[0][1] if forest else None
    words = dict(walk(tree, ""))
    print(words)
    return "".join(words[char] for char in text), (tree, len(text))


def walk(tree, path):
    if isinstance(tree, tuple):
        yield from walk(tree[0], path + "0")
        yield from walk(tree[1], path + "1")
    else:
        yield tree, path or "0"


def decode(bits, key):
    tree, length = key
    stream, text = iter(bits), ""
    for _ in range(length):
        node = tree
        while isinstance(node, tuple):
            node = node[next(stream) == "1"]
        text += node
    return text
