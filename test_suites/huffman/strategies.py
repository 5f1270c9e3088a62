"""Hypothesis strategies that draw structure first: weights, then symbols, then an order.

Random text has few repeats and so makes flat trees, on which wrong algorithms are right by luck.
"""

from functools import partial
from random import Random
from string import ascii_letters

from hypothesis import strategies as st

from reference.huffman import Tree
from test_suites.huffman.inputs import EDGE_CHARACTERS, fibonacci
from test_suites.huffman.rules import MAX_WEIGHT, Rules
from test_suites.huffman.sample import Sample

MOST_SYMBOLS = 20
LONGEST_TEXT = 200


def _many(numbers: st.SearchStrategy[int]) -> st.SearchStrategy[list[int]]:
    return st.lists(numbers, min_size=3, max_size=MOST_SYMBOLS)


def _nudged(shape: list[int], scale: int, nudges: list[int]) -> list[int]:
    return [weight * scale + nudge for weight, nudge in zip(shape, nudges, strict=False)]


def _near(shape: list[int]) -> st.SearchStrategy[list[int]]:
    """The start of a sequence, scaled, with some weights one higher."""
    scales = st.sampled_from([1, 1, 2, 7, (MAX_WEIGHT - 1) // max(shape)])
    return st.builds(partial(_nudged, shape), scales, _many(st.integers(0, 1)))


_NUMBERS = range(MOST_SYMBOLS)
weight_lists = st.one_of(
    st.lists(st.integers(1, 12), min_size=2, max_size=MOST_SYMBOLS),
    _many(st.integers(1, 4)),  # ties
    _many(st.integers(1, 100)),
    _near([5] * MOST_SYMBOLS),  # near-ties
    _near([2**n for n in _NUMBERS]),
    _near(fibonacci(MOST_SYMBOLS)),
    _near([60 // (n + 1) for n in _NUMBERS]),  # Zipf
    _many(st.integers(1, MAX_WEIGHT)),
)

# Code points, and not st.characters, whose draws depend on the interpreter's Unicode tables.
_characters = st.one_of(
    st.sampled_from([*EDGE_CHARACTERS, *"$#*:,'\"\\_-.()[]{}%"]),
    st.integers(0, 0xFF).map(chr),
    st.integers(0x100, 0xD7FF).map(chr),
    st.integers(0xE000, 0x10FFFF).map(chr),
)


def samples(rules: Rules) -> st.SearchStrategy[Sample]:
    """Every part shrinks towards plain letters in order."""
    return st.builds(
        partial(_sample, rules),
        weight_lists,
        st.lists(_characters, max_size=MOST_SYMBOLS),
        st.integers(0, 2**16),
        st.binary(max_size=60),
    )


def _sample(rules: Rules, numbers: list[int], odd: list[str], order: int, picks: bytes) -> Sample:
    symbols = list(dict.fromkeys(filter(rules.allows, [*odd, *ascii_letters])))[: len(numbers)]
    pairs = list(zip(symbols, numbers, strict=True))
    fits = sum(numbers) <= LONGEST_TEXT
    text = [s for s, n in pairs for _ in range(n if fits else 1 + n % (LONGEST_TEXT // len(pairs)))]
    if order:
        _shuffle(pairs, order)
        _shuffle(text, order)
    message = "".join(symbols[pick % len(symbols)] for pick in picks)
    if len(set(message)) < 2:
        message += "".join(symbols[:2])
    # The weights join in, so that draws that differ only in them get different trees.
    tree = _tree([s for s, _ in pairs], [*picks[::2], *(n - 1 for _, n in pairs)])
    return Sample(dict(pairs), "".join(text), tree, message)


def _shuffle(items: list[str] | list[tuple[str, int]], order: int) -> None:
    """`random()` is the one method whose results Python promises to keep in every version."""
    chance = Random(order)
    items.sort(key=lambda _: chance.random())


def _tree(symbols: list[str], merges: list[int]) -> Tree:
    forest: list[Tree] = [*symbols]
    for merge in merges[: len(symbols) - 1]:
        place = merge % (len(forest) - 1)
        forest[place : place + 2] = [(forest[place], forest[place + 1])]
    return forest[0]
