"""Works with exact probabilities, checks its input, and tests itself when run or imported."""

import logging
import sys
import unittest
from fractions import Fraction

sys.setrecursionlimit(10000)
log = logging.getLogger(__name__)


def char_count(text):
    """
    >>> char_count("aab")
    {'a': 2, 'b': 1}
    """
    if not isinstance(text, str):
        raise TypeError("text must be a string")
    places = {}
    for place, char in enumerate(text):
        places.setdefault(char, []).append(place)
    return {char: len(found) for char, found in places.items()}


def build_huffman_tree(counts):
    total = sum(counts.values())
    buckets = {}
    for char, count in counts.items():
        buckets.setdefault(Fraction(count, total), []).append(char)

    def least_likely():
        chance = min(buckets)
        tree = buckets[chance].pop()
        if not buckets[chance]:
            del buckets[chance]
        return chance, tree

    while True:
        p, left = least_likely()
        if p == 1:
            return left
        q, right = least_likely()
        log.debug("merged %s and %s", p, q)
        buckets.setdefault(p + q, []).append((left, right))


def generate_hcode(tree):
    level, code = {"": tree}, {}
    while level:
        code.update((node, word or "0") for word, node in level.items() if isinstance(node, str))
        level = {
            word + bit: child
            for word, node in level.items()
            if not isinstance(node, str)
            for bit, child in zip("01", node)
        }
    return code


def compress(text, hcode):
    return "".join(hcode.get(char) for char in text)  # None makes join raise TypeError


def decompress(bits, tree):
    if set(bits) - set("01"):
        raise ValueError("not a bit string")
    if isinstance(tree, str):
        return tree * len(bits)
    chars = {word: char for char, word in generate_hcode(tree).items()}
    sizes = sorted({len(word) for word in chars})
    text, at = [], 0
    while at < len(bits):
        word = next(bits[at : at + n] for n in sizes if bits[at : at + n] in chars)
        text.append(chars[word])
        at += len(word)
    return "".join(text)


assert decompress(compress("ab", {"a": "0", "b": "1"}), ("a", "b")) == "ab"


class TestCounts(unittest.TestCase):
    def test_counts(self):
        self.assertEqual(char_count("aab"), {"a": 2, "b": 1})


if __name__ == "__main__":
    unittest.main()
