"""The Sardinas-Patterson test of unique decodability, with a shortest counterexample."""

import heapq
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count, permutations
from typing import Generic

from reference.huffman import Symbol, encode


@dataclass(frozen=True)
class Ambiguity(Generic[Symbol]):
    """Bits, and two different sequences of symbols that both encode to them."""

    bits: str
    first: tuple[Symbol, ...]
    second: tuple[Symbol, ...]


def shortest_ambiguity(code: Mapping[Symbol, str]) -> Ambiguity[Symbol] | None:
    """A shortest string that can be read in two ways, or None if there is none.

    Two readings start with different symbols, and the one behind keeps trying to catch up. All
    that matters is the "dangling" bits by which the other is ahead. They are the tail of a word,
    so there are few of them, and Dijkstra's search visits each once, shortest string first.
    """
    for symbol, word in code.items():
        if not word:
            return Ambiguity("", (), (symbol,))

    races: list[tuple[int, int, str, tuple[Symbol, ...], tuple[Symbol, ...]]] = []
    age = count()  # breaks ties, since symbols need not be comparable

    def enter(dangling: str, behind: tuple[Symbol, ...], ahead: tuple[Symbol, ...]) -> None:
        heapq.heappush(races, (len(encode(ahead, code)), next(age), dangling, behind, ahead))

    for short, long in permutations(code, 2):
        if code[long].startswith(code[short]):
            enter(code[long].removeprefix(code[short]), (short,), (long,))

    seen = set()
    while races:
        _, _, dangling, behind, ahead = heapq.heappop(races)
        if not dangling:
            return Ambiguity(encode(ahead, code), behind, ahead)
        if dangling in seen:
            continue
        seen.add(dangling)
        for symbol, word in code.items():
            if dangling.startswith(word):
                enter(dangling.removeprefix(word), (*behind, symbol), ahead)
            elif word.startswith(dangling):
                enter(word.removeprefix(dangling), ahead, (*behind, symbol))
    return None


def is_uniquely_decodable(code: Mapping[Symbol, str]) -> bool:
    """Whether every string of bits has at most one reading."""
    return shortest_ambiguity(code) is None
