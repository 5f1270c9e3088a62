"""The input files. Each needs a run of the program, so there are few, and each tests a lot."""

from collections import Counter
from collections.abc import Iterator
from random import Random

from grader import Case
from reference.huffman import optimal_length
from test_suites.huffman.inputs import WORKED_TEXTS, WORKED_WEIGHTS, fibonacci, text_with_counts
from test_suites.huffman_program.rules import MAX_FILE, Rules

RANDOM_FILE_BYTES = 24_000

# Each of these takes one bit per letter. Together with the other files, they make the bits end at
# every position in the last byte.
_TWO_SYMBOL_TEXTS = ("ab", "aab", "abab", "abbbb", "aaabbb", "abababa", "aaaabbba")
_EDGE_TEXTS = {
    "\0a\n": "a NUL byte at the start and a newline at the end",
    "\na\r\nb\0": "a newline at the start, a Windows line ending, and a NUL byte at the end",
    "\ra ": "a carriage return at the start and a space at the end",
    " a:\r": "a space at the start and a carriage return at the end",
    "0aA1": "digits at the start and at the end",
    "1a\\0": "digits at the start and at the end",
    "Aa\xff": "byte 255 at the end",
    "\xff\x80\x1aaA": "bytes above 127",
}


def symbol_counts(data: bytes, rules: Rules) -> Counter[int]:
    """Return the count of each byte value, and of the end marker if the rules have one."""
    return Counter(data) + Counter(map(ord, rules.end_marker))


def payload_bits(data: bytes, rules: Rules) -> int:
    """Return the number of bits that the data takes in an optimal code, without any header."""
    return optimal_length(symbol_counts(data, rules))


def files(rules: Rules) -> Iterator[Case]:
    """Yield the ordinary input files. Each has at least two different byte values."""
    for text in (*_TWO_SYMBOL_TEXTS, "abbbcdd", "aaaabcdefg", "abcdefgh"):
        yield _make_case(text)
    for text, label in _EDGE_TEXTS.items():
        if rules.allows(text):
            yield _make_case(text, label)
    for text in (*WORKED_TEXTS, *map(text_with_counts, WORKED_WEIGHTS[1:])):
        if rules.allows(text):
            yield _make_case(text)
    alphabet = "".join(filter(rules.allows, map(chr, range(256))))
    yield _make_case(alphabet, "every byte value")
    rarest_last = text_with_counts(fibonacci(19))[::-1]
    yield _make_case(rarest_last, "rare bytes with long codewords at the end")
    yield _make_case(_random_text(), "letters in random order")
    yield _make_case(_largest_text(alphabet), "the largest file allowed", large=True)


def one_symbol_files(rules: Rules) -> list[Case]:
    """Return files in which all the bytes are the same."""
    texts = ("a", "\0" * 9, "z" * 40_000)
    return [_make_case(text) for text in texts if rules.allows(text)]


def _make_case(text: str, label: str = "", large: bool = False) -> Case:
    return Case(text.encode("latin-1"), label=label, large=large)


def _random_text() -> str:
    """Return random letters. Those early in the alphabet are more frequent."""
    random = Random(0).random  # only this method gives the same results in every Python version
    return "".join(chr(ord("a") + int(random() ** 2 * 26)) for _ in range(RANDOM_FILE_BYTES))


def _largest_text(alphabet: str) -> str:
    """Return a text of the largest size that uses the whole alphabet.

    With its counts, Shannon-Fano coding wastes more bytes than the default header allowance.
    """
    weights = (15, 7, 6, 6, 5)
    scale = MAX_FILE // sum(weights) - 7  # leaves room for the rare characters
    common = text_with_counts([weight * scale for weight in weights])
    rare = "".join(char for char in alphabet if char not in "abcde")
    return (common + rare).rjust(MAX_FILE, "a")
