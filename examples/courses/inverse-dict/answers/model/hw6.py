"""Homework 6."""

from collections import Counter


def char_count(text):
    return Counter(text)


def build_huffman_tree(counts):
    forest = dict(counts)
    while len(forest) > 1:
        pair = tuple(sorted(forest, key=forest.get)[:2])
        forest[pair] = sum(map(forest.pop, pair))
    return next(iter(forest))


def build_codebook(tree, path=""):
    if isinstance(tree, str):
        return {tree: path or "0"}
    left, right = tree
    return build_codebook(left, path + "0") | build_codebook(right, path + "1")


def compress(text, codebook):
    return "".join(codebook[char] for char in text)


def decompress(bits, inverse):
    text = word = ""
    for bit in bits:
        word += bit
        if word in inverse:
            text += inverse[word]
            word = ""
    return text
