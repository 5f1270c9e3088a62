"""Common mistakes in each function, with a hint for each. A hint never gives the solution."""

from collections.abc import Callable
from typing import Any

from test_suites.lzw.cases import FIRST_NEW_CODE, uses_code_immediately
from test_suites.lzw.tasks import lzw_compress, lzw_decompress

Codes = list[int]


@lzw_compress.mistake("last-phrase-lost")
def last_phrase_lost(data: bytes, codes: Codes, expected: Codes) -> bool:
    """Your codes are correct, except that the last code is missing. When your loop ends, is there
    a phrase that you have not output yet?"""
    return list(codes) == expected[:-1]


@lzw_compress.mistake("codes-off-by-one")
def codes_off_by_one(data: bytes, codes: Codes, expected: Codes) -> bool:
    """You find the correct phrases, but each phrase that you add gets a code that is wrong by 1.
    How many codes are already in the table before you add the first phrase?"""
    return any(
        list(codes) == [code + shift if code >= FIRST_NEW_CODE else code for code in expected]
        for shift in (1, -1)
    )


@lzw_compress.mistake("table-unused")
def table_unused(data: bytes, codes: Codes) -> bool:
    """Each of your codes stands for only one byte. Do you add longer phrases to the table? Do you
    use the same type of key when you add a phrase and when you look it up?"""
    return list(codes) == list(data)


@lzw_decompress.mistake("code-used-at-once")
def fails_on_new_code(codes: Codes, data: bytes, expected: bytes, error: str | None) -> bool:
    """Your function fails only when the compressor uses a code immediately after adding it. At
    that moment, the code is not in your table yet. Compress b'aaa' on paper. What do you already
    know about the phrase for the second code?"""
    failed = error is not None or data != expected
    return failed == uses_code_immediately(codes)


def _wrong_guess(guess: Callable[[bytes], bytes]) -> Any:
    """Make the mistake of using `guess(previous phrase)` for a code that is not in the table."""

    @lzw_decompress.mistake("code-used-at-once")
    def matches(codes: Codes, data: bytes) -> bool:
        """You notice when a code is not in your table yet, but you use the wrong phrase for it.
        Compress b'abababa' on paper. Where does the last byte of that phrase come from?"""
        table = {code: bytes([code]) for code in range(FIRST_NEW_CODE)}
        phrases = [table[codes[0]]]
        for code in codes[1:]:
            phrase = table.get(code) or guess(phrases[-1])
            table[len(table)] = phrases[-1] + phrase[:1]
            phrases.append(phrase)
        return data == b"".join(phrases)

    return matches


WRONG_GUESSES = [
    _wrong_guess(lambda previous: previous + previous[-1:]),
    _wrong_guess(lambda previous: previous * 2),
]


@lzw_decompress.mistake("first-phrase-lost")
def first_phrase_lost(codes: Codes, data: bytes, expected: bytes) -> bool:
    """Your output is correct, except that the first byte is missing. The first code adds nothing
    to the table. Should it add something to the output?"""
    return data == expected[1:]
