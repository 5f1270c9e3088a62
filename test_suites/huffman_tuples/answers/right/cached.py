# State is kept between calls, but it never changes an answer.
from functools import lru_cache, reduce


@lru_cache(maxsize=None)
def char_count(text):
    return {c: text.count(c) for c in set(text)}


@lru_cache(maxsize=128)
def _tree(items):
    def merge(forest, _):
        (a, m), (b, n), *rest = sorted(forest, key=lambda item: item[1])
        return rest + [((a, b), m + n)]

    return reduce(merge, items[1:], items)[0][0]


def build_huffman_tree(counts):
    return _tree(tuple(sorted(counts.items())))


def _words(tree, memo={}):
    if tree not in memo:
        if isinstance(tree, str):
            memo[tree] = [(tree, "")]
        else:
            memo[tree] = [(c, b + w) for b, side in zip("01", tree) for c, w in _words(side)]
    return memo[tree]


def generate_hcode(tree):
    return {c: w or "0" for c, w in _words(tree)}


def compress(text, hcode):
    return reduce(lambda bits, c: bits + hcode[c], text, "")


@lru_cache(maxsize=16)
def decompress(bits, tree):
    if isinstance(tree, str):
        return tree * len(bits)
    chars = {w: c for c, w in _words(tree)}
    found, word = [], ""
    for bit in bits:
        word += bit
        if word in chars:
            found.append(chars[word])
            word = ""
    return "".join(found)
