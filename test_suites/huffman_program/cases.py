"""The input files. Each costs a run of the program, so they are few, and each has several jobs."""

from collections import Counter
from collections.abc import Iterator
from random import Random

from grader import Case
from reference.huffman import optimal_length
from test_suites.huffman.inputs import WORKED_TEXTS, WORKED_WEIGHTS, fibonacci, text_with_counts
from test_suites.huffman_program.rules import MAX_FILE, Rules

NOISE_BYTES = 24_000

# As many bits as letters: with the others, they leave every remainder modulo 8.
_SHORT = ("ab", "aab", "abab", "abbbb", "aaabbb", "abababa", "aaaabbba")
_EDGES = {
    "\0a\n": "NUL first, a line feed last",
    "\na\r\nb\0": "a line feed first, a Windows line end, NUL last",
    "\ra ": "a carriage return first, a space last",
    " a:\r": "a space first, a carriage return last",
    "0aA1": "digits at both ends",
    "1a\\0": "digits at both ends",
    "Aa\xff": "byte 255 last",
    "\xff\x80\x1aaA": "bytes past 127",
}


def symbols(data: bytes, rules: Rules) -> Counter[int]:
    """The counts that the code is for."""
    return Counter(data) + Counter(map(ord, rules.end_marker))


def payload_bits(data: bytes, rules: Rules) -> int:
    return optimal_length(symbols(data, rules))


def _case(text: str, label: str = "", large: bool = False) -> Case:
    return Case(text.encode("latin-1"), label=label, large=large)


def _values(rules: Rules) -> str:
    return "".join(filter(rules.allows, map(chr, range(256))))


def files(rules: Rules) -> Iterator[Case]:
    yield from map(_case, (*_SHORT, "abbbcdd", "aaaabcdefg", "abcdefgh"))
    yield from (_case(text, label) for text, label in _EDGES.items() if rules.allows(text))
    worked = (*WORKED_TEXTS, *map(text_with_counts, WORKED_WEIGHTS[1:]))
    yield from (_case(text) for text in worked if rules.allows(text))
    values = _values(rules)
    yield _case(values, "every byte value")
    yield _case(
        text_with_counts(fibonacci(19))[::-1], "counts that make long words, which come last"
    )
    chance = Random(0).random  # the one method whose results every version of Python keeps
    noise = "".join(chr(97 + int(chance() ** 2 * 26)) for _ in range(NOISE_BYTES))
    yield _case(noise, "letters in random order")
    yield _case(_largest(values), "the largest file allowed", large=True)


def _largest(values: str) -> str:
    """Every value, with counts on which Shannon-Fano coding wastes more than a header's room."""
    rare = "".join(value for value in values if value not in "abcde")
    common = text_with_counts([weight * (MAX_FILE // 39 - 7) for weight in (15, 7, 6, 6, 5)])
    return (common + rare).rjust(MAX_FILE, "a")


def one_symbol(rules: Rules) -> list[Case]:
    texts = ("a", "\0" * 9, "z" * 40_000)
    return [_case(text) for text in texts if rules.allows(text)]
