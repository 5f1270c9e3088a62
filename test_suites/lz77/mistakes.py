"""The misconceptions that each function's answers can show. A hint never gives the solution."""

from math import isclose
from typing import Any

from reference.lz77 import SHORTEST
from test_suites.huffman.mistakes import make_mistake
from test_suites.lz77.tasks import bin_to_inter, inter_to_bin, lz_compress, lz_decompress, lz_ratio
from test_suites.lz77.tokens import Tokens, placed, require_spelling, size


def _greedy_but(
    name: str,
    advice: str,
    *,
    farther: int = 0,
    longer: int = 0,
    shortest: int = SHORTEST,
    earliest: int = 0,
    overlap: bool = True,
) -> Any:
    """The mistake of parsing greedily, but under slightly different rules."""

    def agrees(text: str, window: int, longest: int, tokens: Tokens) -> bool:
        require_spelling(tokens, text)
        for place, token in placed(tokens):
            start, most = max(earliest, place - window - farther), longest + longer
            best = 0
            while best < min(most, len(text) - place):
                end = place + best if overlap else place
                if text.find(text[place : place + best + 1], start, end) < 0:
                    break
                best += 1
            if size(token) != (best if best >= shortest else 1):
                return False
        return True

    agrees.__doc__ = advice
    return lz_compress.mistake(name)(agrees)


PARSES = [
    _greedy_but(
        "window-off-by-one",
        "You miss a match only when it starts exactly W back. Which is the last distance that your "
        "search tries?",
        farther=-1,
    ),
    _greedy_but(
        "window-off-by-one",
        "Your window is one character too wide. Which is the last distance that your search tries?",
        farther=1,
    ),
    _greedy_but(
        "first-character-missed",
        "You miss a match only when it starts at the text's first character. How far back does "
        "your search go while the window is not yet full?",
        earliest=1,
    ),
    _greedy_but(
        "no-overlap",
        "Your matches never reach into the part that they stand for. Must a match end before the "
        "place where you are, or only start before it?",
        overlap=False,
    ),
    _greedy_but(
        "length-off-by-one",
        "Your matches stop one short of L. Is a length of exactly L allowed?",
        longer=-1,
    ),
    _greedy_but(
        "length-off-by-one",
        "Your matches can be one longer than L. Is the length tested before or after it grows?",
        longer=1,
    ),
    *(
        _greedy_but(
            "shortest-match",
            f"Your shortest matches have length {length}. Compare the bits of a match with those "
            "of the literals that it replaces: from which length does it pay?",
            shortest=length,
        )
        for length in (SHORTEST - 1, SHORTEST + 1)
    ),
]


@lz_decompress.mistake("no-overlap")
def copies_in_one_piece(tokens: Tokens, text: str, expected: str, error: str | None) -> bool:
    """It goes wrong exactly when a match is longer than the distance that it goes back. How much
    of what such a match copies is there when the copying begins?"""
    overlaps = any(not isinstance(token, str) and token[1] > token[0] for token in tokens)
    return (error is not None or text != expected) == overlaps


def _written(tokens: Tokens, literal: str, match: str) -> str:
    return "".join(
        literal.format(ord(token)) if isinstance(token, str) else match.format(*token)
        for token in tokens
    )


def _unpadded(literal: str, match: str) -> Any:
    def agrees(tokens: Tokens, bits: str) -> bool:
        return bits == _written(tokens, literal, match)

    return make_mistake(inter_to_bin, "lost-leading-zeros", agrees)


UNPADDED = [
    _unpadded("0{:b}", "1{:b}{:b}"),
    _unpadded("0{:b}", "1{:012b}{:05b}"),
    _unpadded("0{:07b}", "1{:b}{:b}"),
]


@inter_to_bin.mistake("fields-swapped")
def length_written_first(tokens: Tokens, bits: str) -> bool:
    """The two numbers of each match are the other way round. See which the hand-out puts first."""
    return bits == _written(tokens, "0{:07b}", "1{1:05b}{0:012b}")


@inter_to_bin.mistake("eight-bit-characters")
def eight_bit_literals(tokens: Tokens, bits: str) -> bool:
    """Each of your literals is one bit too long. How many bits does an ASCII character need?"""
    return bits == _written(tokens, "0{:08b}", "1{:012b}{:05b}")


@bin_to_inter.mistake("fields-swapped")
def length_read_first(bits: str, tokens: Tokens, expected: Tokens) -> bool:
    """The two numbers of each match are the other way round. See which the hand-out puts first."""
    return [token[::-1] for token in map(list, tokens)] == list(map(list, expected))


@bin_to_inter.mistake("last-token-lost")
def last_token_lost(bits: str, tokens: Tokens, expected: Tokens) -> bool:
    """Your tokens are right but for the last. How many bits are left when your loop ends?"""
    return list(map(list, tokens)) == list(map(list, expected[:-1]))


@lz_ratio.mistake("ratio-inverted")
def inverted(text: str, ratio: float, expected: float) -> bool:
    """Your ratio is upside down. Should better compression make it larger or smaller?"""
    return isclose(ratio * expected, 1)


@lz_ratio.mistake("eight-bit-characters")
def eight_bit_text(text: str, ratio: float, expected: float) -> bool:
    """Your ratio is always 7/8 of the right one. How many bits does an ASCII character need?"""
    return isclose(ratio * 8, expected * 7)
