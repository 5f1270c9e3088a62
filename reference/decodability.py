"""The Sardinas-Patterson test of unique decodability, which also finds a counterexample."""

import heapq
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count, permutations
from typing import Generic

from reference.huffman import Symbol, encode


@dataclass(frozen=True)
class Ambiguity(Generic[Symbol]):
    """A bit string, and two different sequences of symbols that both encode to it."""

    bits: str
    first: tuple[Symbol, ...]
    second: tuple[Symbol, ...]


def find_shortest_ambiguity(code: Mapping[Symbol, str]) -> Ambiguity[Symbol] | None:
    """Return a shortest bit string that can be decoded in two ways, or None if there is none.

    The search builds two messages that start with different symbols but with the same bits. One
    message is `ahead`: it has extra bits, called the dangling suffix. Each step adds a symbol to
    the message that is `behind`. If the suffix becomes empty, both messages have the same bits.

    The next steps depend only on the dangling suffix. It is always the end of a codeword, so there
    are few different ones. Dijkstra's algorithm visits each once, shortest bit string first.
    """
    for symbol, codeword in code.items():
        if not codeword:
            return Ambiguity("", (), (symbol,))

    queue: list[tuple[int, int, str, tuple[Symbol, ...], tuple[Symbol, ...]]] = []
    tie_breaker = count()  # so that the heap never compares symbols, which may have no order

    def push(suffix: str, behind: tuple[Symbol, ...], ahead: tuple[Symbol, ...]) -> None:
        heapq.heappush(queue, (len(encode(ahead, code)), next(tie_breaker), suffix, behind, ahead))

    for short, long in permutations(code, 2):
        if code[long].startswith(code[short]):
            push(code[long].removeprefix(code[short]), (short,), (long,))

    seen = set()
    while queue:
        _, _, suffix, behind, ahead = heapq.heappop(queue)
        if not suffix:
            return Ambiguity(encode(ahead, code), behind, ahead)
        if suffix in seen:
            continue
        seen.add(suffix)
        for symbol, codeword in code.items():
            if suffix.startswith(codeword):
                push(suffix.removeprefix(codeword), (*behind, symbol), ahead)
            elif codeword.startswith(suffix):  # the message that was behind is now ahead
                push(codeword.removeprefix(suffix), ahead, (*behind, symbol))
    return None


def is_uniquely_decodable(code: Mapping[Symbol, str]) -> bool:
    """Return whether every bit string can be decoded in at most one way."""
    return find_shortest_ambiguity(code) is None
