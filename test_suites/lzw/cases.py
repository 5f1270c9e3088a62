"""The inputs for `lzw_compress`. Their codes are the inputs for `lzw_decompress`."""

from collections.abc import Iterable, Iterator
from itertools import product

from grader import Case
from reference import lzw
from test_suites.huffman.inputs import EDGE_CHARACTERS, WORKED_TEXTS

MAX_DATA = 5_000
FIRST_NEW_CODE = 256

ONE_SYMBOL = [Case(data) for data in (b"a", b"aa", b"aaa", b"a" * 10, b"\0", b"\xff" * 6)]


def data() -> Iterator[Case]:
    """Yield small inputs, worked examples and edge cases. Each has at least two different bytes."""
    for alphabet, max_length in ((b"ab", 7), (b"abc", 4)):
        tails = (tail for n in range(1, max_length) for tail in product(alphabet, repeat=n))
        yield from (Case(b"a" + bytes(tail)) for tail in tails if set(tail) != {ord("a")})
    yield from (Case(text.encode()) for text in (*WORKED_TEXTS, "TOBEORNOTTOBEORTOBEORNOT"))
    for edge, name in _edge_bytes():
        yield Case(edge + b"a", label=f"{name} at the start")
        yield Case(b"a" + edge, label=f"{name} at the end")
        yield Case((edge + b"a") * 2 + edge * 4, label=f"{name} in repeated phrases")
    yield Case(
        bytes([1, 23, 12, 3, 1, 2, 3]), label="different bytes with the same digits: 1 23 and 12 3"
    )
    yield Case(b"abc" * 40, label="phrases that keep getting longer")
    yield Case(bytes(range(256)), label="every byte value")
    yield Case(b"a" * (MAX_DATA - 1) + b"b", label="the longest phrases possible", large=True)


def _edge_bytes() -> Iterator[tuple[bytes, str]]:
    """Yield the byte strings that programs often handle wrongly, each with its name."""
    for char, name in EDGE_CHARACTERS.items():
        if not char.isascii():
            yield char.encode(), f"{name} (in UTF-8)"
    for char, name in EDGE_CHARACTERS.items():
        if char.isascii():
            yield char.encode(), name
    yield b"\x80", "byte 128"
    yield b"\xff", "byte 255"
    yield b"\r\n", "a Windows line ending"


def large_table() -> list[Case]:
    """Return an input that makes the table as large as possible, and then uses its newest codes."""
    # No pair of neighbouring bytes occurs twice here, so every byte adds a code.
    unique = bytes(n * step % 256 for step in range(1, 39, 2) for n in range(256))
    ending = unique[len(unique) - MAX_DATA :]
    return [Case(unique + ending, label="a table of more than 5,000 codes", large=True)]


def as_codes(cases: Iterable[Case]) -> list[Case]:
    """Turn inputs for `lzw_compress` into inputs for `lzw_decompress`."""
    return [Case(lzw.compress(*case.args), label=case.label, large=case.large) for case in cases]


def uses_code_immediately(codes: list[int]) -> bool:
    """Return whether a code is used immediately after the compressor added it to its table.

    The decompressor's table does not have such a code yet.
    """
    return any(code == FIRST_NEW_CODE + index for index, code in enumerate(codes[1:]))


def known_codes() -> list[Case]:
    """Return the inputs in which every code is already in the decompressor's table."""
    return [case for case in as_codes(data()) if not uses_code_immediately(*case.args)]
