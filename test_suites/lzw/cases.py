"""The bytes to compress: small, named, drawn and large. Their codes are what is decompressed."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import TYPE_CHECKING

from grader import Case
from reference import lzw
from test_suites.huffman.inputs import EDGE_CHARACTERS, WORKED_TEXTS

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

MAX_DATA = 5_000
FIRST_NEW_CODE = 256

ONE_SYMBOL = [Case(data) for data in (b"a", b"aa", b"aaa", b"a" * 10, b"\0", b"\xff" * 6)]


def data() -> Iterator[Case]:
    """Each has two different bytes or more."""
    for alphabet, longest in ((b"ab", 7), (b"abc", 4)):
        tails = (tail for n in range(1, longest) for tail in product(alphabet, repeat=n))
        yield from (Case(b"a" + bytes(tail)) for tail in tails if set(tail) != {ord("a")})
    yield from (Case(text.encode()) for text in (*WORKED_TEXTS, "TOBEORNOTTOBEORTOBEORNOT"))
    edges = {
        char.encode(): f"{name}, in UTF-8"
        for char, name in EDGE_CHARACTERS.items()
        if ord(char) > 127
    }
    edges |= {char.encode(): name for char, name in EDGE_CHARACTERS.items() if ord(char) <= 127}
    edges |= {b"\x80": "byte 128", b"\xff": "byte 255", b"\r\n": "a Windows line end"}
    for edge, name in edges.items():
        yield Case(edge + b"a", label=f"{name} first")
        yield Case(b"a" + edge, label=f"{name} last")
        yield Case((edge + b"a") * 2 + edge * 4, label=f"{name} in phrases")
    yield Case(bytes([1, 23, 12, 3, 1, 2, 3]), label="bytes whose digits read alike when joined")
    yield Case(b"abc" * 40, label="phrases that keep growing")
    yield Case(bytes(range(256)), label="every byte")
    yield Case(b"a" * (MAX_DATA - 1) + b"b", label="the longest phrases possible", large=True)


def large_table() -> list[Case]:
    """No two neighbours recur, so each byte adds a code. The ending then uses the newest ones."""
    unique = bytes(n * step % 256 for step in range(1, 39, 2) for n in range(256))
    ending = unique[len(unique) - MAX_DATA :]
    return [Case(unique + ending, label="a table of more than 5,000 codes", large=True)]


def compressed(cases: Iterable[Case]) -> list[Case]:
    return [Case(lzw.compress(*case.args), label=case.label, large=case.large) for case in cases]


def uses_unfinished_code(codes: list[int]) -> bool:
    """Whether some code comes straight after the step that made it."""
    return any(code == FIRST_NEW_CODE + place for place, code in enumerate(codes[1:]))


def finished_codes() -> list[Case]:
    return [case for case in compressed(data()) if not uses_unfinished_code(*case.args)]


def drawn_data() -> "SearchStrategy[bytes]":
    """The strategy. Hypothesis is slow to import, and a stored corpus does not need it."""
    from test_suites.lzw import strategies

    return strategies.data
