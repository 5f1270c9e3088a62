"""The misconceptions that each function's answers can show. A hint never gives the solution."""

from collections.abc import Callable
from typing import Any

from test_suites.lzw.cases import FIRST_NEW_CODE, uses_unfinished_code
from test_suites.lzw.tasks import lzw_compress, lzw_decompress

Codes = list[int]


@lzw_compress.mistake("last-phrase-lost")
def last_phrase_lost(data: bytes, codes: Codes, expected: Codes) -> bool:
    """Your codes are right but for the last. What is still waiting to be sent when your loop
    ends?"""
    return list(codes) == expected[:-1]


@lzw_compress.mistake("codes-off-by-one")
def codes_off_by_one(data: bytes, codes: Codes, expected: Codes) -> bool:
    """You find the right phrases, but the codes of those that you add are off by one. How many
    codes are taken before the first is added?"""
    return any(
        list(codes) == [code + shift * (code >= FIRST_NEW_CODE) for code in expected]
        for shift in (1, -1)
    )


@lzw_compress.mistake("table-unused")
def table_unused(data: bytes, codes: Codes) -> bool:
    """Every code of yours is a single byte. Do longer phrases get into the table, and are they
    looked up in the form in which they were stored?"""
    return list(codes) == list(data)


@lzw_decompress.mistake("code-used-at-once")
def needs_finished_codes(codes: Codes, data: bytes, expected: bytes, error: str | None) -> bool:
    """It goes wrong exactly when a code is used as soon as the compressor has made it, one step
    before your table has it. Compress b'aaa' by hand: what do you already know about such a
    phrase?"""
    return (error is not None or data != expected) == uses_unfinished_code(codes)


def _guessing(guess: Callable[[bytes], bytes]) -> Any:
    """A decoder that sees the unfinished code, and takes `guess(previous)` for its phrase."""

    @lzw_decompress.mistake("code-used-at-once")
    def agrees(codes: Codes, data: bytes) -> bool:
        """You allow for a code that is used as soon as it is made, but give it the wrong phrase.
        Compress b'abababa' by hand: where does the last byte of that phrase come from?"""
        table = {code: bytes([code]) for code in range(FIRST_NEW_CODE)}
        phrases = [table[codes[0]]]
        for code in codes[1:]:
            phrase = table.get(code) or guess(phrases[-1])
            table[len(table)] = phrases[-1] + phrase[:1]
            phrases.append(phrase)
        return data == b"".join(phrases)

    return agrees


GUESSES = [_guessing(lambda last: last + last[-1:]), _guessing(lambda last: last * 2)]


@lzw_decompress.mistake("first-phrase-lost")
def first_phrase_lost(codes: Codes, data: bytes, expected: bytes) -> bool:
    """Your data is right but for its first byte. The first code adds nothing to the table; does it
    add to the output?"""
    return data == expected[1:]
