"""The first two tiers of the Huffman corpora: every small input, then worked values and edges.

Each function gives pairs of a value and its label. An ordinary input has two symbols or more: the
empty and the one-symbol inputs have checks of their own.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from string import ascii_lowercase as LETTERS
from typing import Any

from grader import Case
from reference.huffman import Tree, code_from_tree, count_symbols, huffman_tree
from test_suites.huffman.rules import MAX_BITS, MAX_DEPTH, MAX_TEXT, MAX_WEIGHT, Rules

WORKED_TEXTS = (
    "aaabaacaad",
    "abracadabra",
    "ABRACADABRA!",
    "aaaabbcdddeee",
    "aaaaaaaabbbcdefgh",
    "a fast runner need never be afraid of the dark",
)
WORKED_WEIGHTS = ((2, 3, 4, 5), (15, 7, 6, 6, 5), (4, 5, 6, 9, 11, 12, 15, 16, 20))
WORKED_TREES: tuple[tuple[Tree, str], ...] = (
    (("a", ("b", ("c", "d"))), "aaabaacaad"),
    (((("c", "b"), "d"), ("e", "a")), "babd"),
    ((("a", ("b", "c")), ("d", "e")), "deadcab"),
    (("a", ((("h", "d"), ("e", "f")), (("g", "c"), "b"))), "abc"),
)
EDGE_CHARACTERS = {
    " ": "a space",
    "\n": "a line feed",
    "\r": "a carriage return",
    "\t": "a tab",
    "\0": "the NUL character",
    "0": "the digit 0",
    "1": "the digit 1",
    "A": "a capital letter",
    "\xe9": "a character past 127",
    "\xff": "character 255",
    "\u20ac": "a character past 255",
    "\ufeff": "a byte-order mark",
    "\U0001f600": "a character past 65,535",
    "\U0010ffff": "the last character of Unicode",
}
_AWKWARD_TEXTS = {
    "a\r\nb": "a Windows line end",
    "a\n\nb": "a blank line",
    "a  b": "two spaces in a row",
    "0110": "symbols that look like bits",
    "a\\nb\\": "backslashes",
    "e\u0301\xe9\u212b": "characters that Unicode can spell in two ways",
    "a\x85\xa0\u2028b": "Unicode's other spaces and line ends",
    "\xdf\u0130\u0131\xb2\u0663": "unusual letters and digits",
    "None": "a text that spells a Python value",
}


def fibonacci(count: int) -> list[int]:
    """The weights that make the deepest tree."""
    weights = [1, 1]
    while len(weights) < count:
        weights.append(weights[-1] + weights[-2])
    return weights[:count]


def small_weights(in_any_order: int = 7, total: int = 11) -> list[tuple[int, ...]]:
    """Every multiset of weights up to a total, and every order of them up to a smaller total."""

    def sums(rest: int, most: int, ordered: bool) -> Iterator[tuple[int, ...]]:
        if rest == 0:
            yield ()
        for first in range(1, min(rest, most) + 1):
            for tail in sums(rest - first, rest if ordered else first, ordered):
                yield (first, *tail)

    found = (w for n in range(2, total + 1) for w in sums(n, n - 1, n <= in_any_order))
    return sorted(found, key=lambda weights: (len(weights), sum(weights)))


def shapes(leaves: Sequence[str]) -> list[Tree]:
    """Every full binary tree with these leaves, in this order."""
    if len(leaves) == 1:
        return [leaves[0]]
    cuts = range(1, len(leaves))
    return [pair for cut in cuts for pair in product(shapes(leaves[:cut]), shapes(leaves[cut:]))]


def chain(symbols: Sequence[str], to_the_left: bool) -> Tree:
    """The deepest tree on these symbols; the first two are at the bottom."""
    tree: Tree = symbols[0]
    for symbol in symbols[1:]:
        tree = (tree, symbol) if to_the_left else (symbol, tree)
    return tree


def text_with_counts(weights: Sequence[int]) -> str:
    """A text with these counts."""
    return "".join(letter * weight for letter, weight in zip(LETTERS, weights, strict=False))


def labelled_texts(rules: Rules) -> Iterator[tuple[str, str]]:
    """Worked examples, awkward characters in awkward places, and all of ASCII."""
    texts = dict.fromkeys(WORKED_TEXTS, "")
    for char, name in EDGE_CHARACTERS.items():
        texts |= {f"{char}a": f"{name} first", f"a{char}": f"{name} last"}
        texts[f"a{char}{char}b"] = f"{name} in the middle"
    texts |= _AWKWARD_TEXTS
    every = "".join(filter(rules.allows, map(chr, range(128))))
    texts |= {every[start : start + 4] + "ab": "" for start in range(0, len(every), 4)}
    texts[text_with_counts(fibonacci(10))] = "counts that make long words"
    texts[every] = "every ASCII character"
    return ((text, label) for text, label in texts.items() if rules.allows(text))


def texts(rules: Rules) -> Iterator[Case]:
    """Small texts, and the named ones."""
    short = ("".join(letters) for n in (2, 3) for letters in product("ab", repeat=n))
    yield from (Case(text) for text in short if len(set(text)) > 1)
    yield from (Case(text_with_counts(weights)) for weights in small_weights(5, 10))
    yield from (Case(text, label=label) for text, label in labelled_texts(rules))


def large_texts(rules: Rules) -> Iterator[Case]:
    """One at each limit."""
    yield Case("a" * (MAX_TEXT - 1) + "b", label="the longest text allowed", large=True)
    yield Case(rules.symbols(), label="the most symbols allowed", large=True)


def one_symbol_texts(rules: Rules) -> list[Case]:
    return [Case(text) for text in ("a", "aa", "bbbbb", "z" * 9) if rules.allows(text)]


def weights(rules: Rules) -> Iterator[Case]:
    """Dicts of weights: small, named, and at each limit."""

    def case(numbers: Sequence[int], label: str = "", large: bool = False) -> Case:
        symbols = LETTERS if len(numbers) <= len(LETTERS) else rules.symbols()
        return Case(dict(zip(symbols, numbers, strict=False)), label=label, large=large)

    yield from map(case, (*small_weights(), *WORKED_WEIGHTS))
    yield from (Case(count_symbols(text), label=label) for text, label in labelled_texts(rules))
    yield case([10, 9, 100, 2], "weights with different numbers of digits")
    yield case([3] * 16, "equal weights")
    yield case([2**n for n in range(12)], "powers of two")
    for near in (2**24, MAX_WEIGHT // 3, MAX_WEIGHT - 2):
        for offsets in ((1, 0, 0), (0, 0, 1), (2, 1, 0), (1, 2, 0, 1, 0)):
            yield case([near + n for n in offsets], "large weights that differ a little")
    yield case([MAX_WEIGHT, 1], "the largest weight allowed")
    yield case([MAX_WEIGHT] * 11, "the largest weight allowed, many times")
    yield case(fibonacci(44)[::-1], "weights that make a very deep tree", large=True)
    many = [1 + n * n % 97 for n in range(len(rules.symbols()))]
    yield case(many, "the most symbols allowed", large=True)


def trees_and_texts(rules: Rules) -> Iterator[Case]:
    """A tree and a text in its symbols. The tree need not be optimal, nor all be used."""
    for size in range(2, 7):
        letters = LETTERS[:size]
        for tree in shapes(letters):
            yield Case(tree, letters)
            yield Case(tree, letters[::-1] + "a" * (size < 5))
    yield Case(("a", ("b", "c")), "ab")
    yield Case((("c", "a"), "b"), "aabb")
    yield from (Case(tree, text) for tree, text in WORKED_TREES)
    for text, label in labelled_texts(rules):
        yield Case(huffman_tree(count_symbols(text)), text, label=label)
    yield from _at_the_limits(rules)


def _at_the_limits(rules: Rules) -> Iterator[Case]:
    room = len(rules.end_marker)  # it hangs from a new root, so each word grows by a bit
    symbols = rules.symbols()
    deep = (LETTERS + "".join(s for s in symbols[::-1] if s not in LETTERS))[: MAX_DEPTH + 1 - room]
    for to_the_left in (True, False):
        tree = chain(deep, to_the_left)
        yield Case(tree, deep[:3] + deep[-1], label="the deepest tree allowed", large=True)
    wide = huffman_tree(dict.fromkeys(symbols, 1))
    yield Case(wide, symbols, label="the most symbols allowed", large=True)
    yield Case(("a", "b"), "ab" * (MAX_TEXT // 2), label="the longest text allowed", large=True)
    long_words = chain(LETTERS[: 21 - room], True)
    text = "ab" * (MAX_BITS // 40 - room)
    yield Case(long_words, text, label="the longest bit string allowed", large=True)


def with_marker(tree: Tree, rules: Rules) -> Tree:
    """The tree, with a leaf for the end marker if the rules have one."""
    return (tree, rules.end_marker) if rules.end_marker else tree


def sorted_code(tree: Tree) -> dict[Any, str]:
    """The tree's code, in the order of its symbols, which says nothing about the words."""
    return dict(sorted(code_from_tree(tree).items()))
