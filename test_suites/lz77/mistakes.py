"""Common mistakes in each function, with a hint for each. A hint never gives the solution."""

from math import isclose
from typing import Any

from reference.lz77 import MIN_LENGTH
from test_suites.huffman.mistakes import make_mistake
from test_suites.lz77.properties import require_lossless
from test_suites.lz77.tasks import bin_to_inter, inter_to_bin, lz_compress, lz_decompress, lz_ratio
from test_suites.lz77.tokens import Tokens, has_overlap, token_length, with_positions


def _parse_mistake(
    name: str,
    hint: str,
    *,
    extra_window: int = 0,
    extra_length: int = 0,
    min_length: int = MIN_LENGTH,
    first_index: int = 0,
    overlap: bool = True,
) -> Any:
    """Make the mistake of a compressor that is greedy, but follows slightly different rules."""

    def expected_length(text: str, position: int, window: int, max_length: int) -> int:
        """Return the length of the token that such a compressor uses at this position."""
        start = max(first_index, position - window - extra_window)
        length = 0
        while length < min(max_length + extra_length, len(text) - position):
            end = position + length if overlap else position
            if text.find(text[position : position + length + 1], start, end) < 0:
                break
            length += 1
        return length if length >= min_length else 1

    def matches(text: str, window: int, max_length: int, tokens: Tokens) -> bool:
        require_lossless(tokens, text)
        return all(
            token_length(token) == expected_length(text, position, window, max_length)
            for position, token in with_positions(tokens)
        )

    matches.__doc__ = hint  # Task.mistake reads the hint from the docstring.
    return lz_compress.mistake(name)(matches)


PARSE_MISTAKES = [
    _parse_mistake(
        "window-off-by-one",
        "You do not find matches that start exactly W characters back. What is the largest "
        "distance that your search tries?",
        extra_window=-1,
    ),
    _parse_mistake(
        "window-off-by-one",
        "Your search goes back one character too far. What is the largest distance that your "
        "search tries?",
        extra_window=1,
    ),
    _parse_mistake(
        "first-character-missed",
        "You do not find matches that start at the first character of the text. How far back does "
        "your search go when you have read fewer than W characters?",
        first_index=1,
    ),
    _parse_mistake(
        "no-overlap",
        "Your matches never overlap their own output. Must the copied text end before the current "
        "position, or must it only start before it?",
        overlap=False,
    ),
    _parse_mistake(
        "length-off-by-one",
        "Your matches are never longer than L - 1. Is a length of exactly L allowed?",
        extra_length=-1,
    ),
    _parse_mistake(
        "length-off-by-one",
        "Some of your matches have the length L + 1. Do you compare the length with L before or "
        "after you increase it?",
        extra_length=1,
    ),
    *(
        _parse_mistake(
            "shortest-match",
            f"Your shortest matches have length {length}. Count the bits in a match, and in the "
            "literals that it replaces. What is the shortest match that saves bits?",
            min_length=length,
        )
        for length in (MIN_LENGTH - 1, MIN_LENGTH + 1)
    ),
]


@lz_decompress.mistake("no-overlap")
def copies_one_slice(tokens: Tokens, text: str, expected: str, error: str | None) -> bool:
    """Your function fails only when a match has a length that is greater than its back. When you
    start to copy such a match, how many of the characters that you need exist already?"""
    failed = error is not None or text != expected
    return failed == has_overlap(tokens)


def _format_tokens(tokens: Tokens, literal_format: str, match_format: str) -> str:
    """Write the tokens as bits, with one format string for literals and one for matches."""
    return "".join(
        literal_format.format(ord(token)) if isinstance(token, str) else match_format.format(*token)
        for token in tokens
    )


def _padding_mistake(literal_format: str, match_format: str) -> Any:
    """Make the mistake of writing some numbers without their leading zeros."""

    def matches(tokens: Tokens, bits: str) -> bool:
        return bits == _format_tokens(tokens, literal_format, match_format)

    return make_mistake(inter_to_bin, "lost-leading-zeros", matches)


PADDING_MISTAKES = [
    _padding_mistake("0{:b}", "1{:b}{:b}"),
    _padding_mistake("0{:b}", "1{:012b}{:05b}"),
    _padding_mistake("0{:07b}", "1{:b}{:b}"),
]


@inter_to_bin.mistake("fields-swapped")
def writes_length_first(tokens: Tokens, bits: str) -> bool:
    """The two numbers of each match are swapped. Check in the hand-out which one comes first."""
    return bits == _format_tokens(tokens, "0{:07b}", "1{1:05b}{0:012b}")


@inter_to_bin.mistake("eight-bit-characters")
def writes_eight_bits(tokens: Tokens, bits: str) -> bool:
    """Each of your literals is one bit too long. How many bits does an ASCII character need?"""
    return bits == _format_tokens(tokens, "0{:08b}", "1{:012b}{:05b}")


@bin_to_inter.mistake("fields-swapped")
def reads_length_first(bits: str, tokens: Tokens, expected: Tokens) -> bool:
    """The two numbers of each match are swapped. Check in the hand-out which one comes first."""
    return [list(token)[::-1] for token in tokens] == [list(token) for token in expected]


@bin_to_inter.mistake("last-token-lost")
def last_token_lost(bits: str, tokens: Tokens, expected: Tokens) -> bool:
    """Your tokens are correct, except that the last token is missing. How many bits are left when
    your loop ends?"""
    return [list(token) for token in tokens] == [list(token) for token in expected[:-1]]


@lz_ratio.mistake("ratio-inverted")
def ratio_inverted(text: str, ratio: float, expected: float) -> bool:
    """You divide the two numbers in the wrong order. Should better compression make the ratio
    larger or smaller?"""
    return isclose(ratio * expected, 1)


@lz_ratio.mistake("eight-bit-characters")
def ratio_of_eight_bits(text: str, ratio: float, expected: float) -> bool:
    """Your ratio is always 7/8 of the correct ratio. How many bits does an ASCII character need?"""
    return isclose(ratio * 8, expected * 7)
