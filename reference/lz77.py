"""LZ77 on ASCII text: a token is a character, or (back, length) to repeat earlier text."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias

from reference import ascii7
from reference.bits import from_bits, to_bits

Token: TypeAlias = str | tuple[int, int]

BACK_BITS = 12
LENGTH_BITS = 5
WINDOW = 4095
LONGEST = 31
SHORTEST = 3  # a match takes 18 bits, and two literals only 16


def compress(text: str, window: int = WINDOW, longest: int = LONGEST) -> list[Token]:
    """The greedy parse: at each place the longest match, or else a literal."""
    tokens: list[Token] = []
    place = 0
    while place < len(text):
        match = _longest_match(text, place, window, longest)
        tokens.append(match or text[place])
        place += match[1] if match else 1
    return tokens


def _longest_match(text: str, place: int, window: int, longest: int) -> tuple[int, int] | None:
    """The nearest of the longest matches. It starts before `place`, but may run on past it."""
    match = None
    for length in range(SHORTEST, min(longest, len(text) - place) + 1):
        start = text.rfind(text[place : place + length], max(0, place - window), place + length - 1)
        if start < 0:
            break
        match = place - start, length
    return match


def decompress(tokens: Iterable[Token]) -> str:
    """The text. Matches are copied a character at a time, since one can overlap itself."""
    text: list[str] = []
    for token in tokens:
        if isinstance(token, str):
            text.append(token)
            continue
        back, length = token
        if not 1 <= back <= len(text):
            raise ValueError(f"cannot go {back} back after {len(text)} characters")
        for _ in range(length):
            text.append(text[-back])
    return "".join(text)


def is_greedy_parse(
    tokens: Sequence[Token], text: str, window: int = WINDOW, longest: int = LONGEST
) -> bool:
    """Whether the tokens are those of `compress`, up to the choice among equally long matches."""
    greedy = compress(text, window, longest)
    if len(tokens) != len(greedy):
        return False
    place = 0
    for token, model in zip(tokens, greedy, strict=True):
        if isinstance(token, str) or isinstance(model, str):
            if token != model:
                return False
            place += 1
            continue
        back, length = token
        if length != model[1] or not 1 <= back <= min(window, place):
            return False
        if not text.startswith(text[place : place + length], place - back):
            return False
        place += length
    return True


def tokens_to_bits(tokens: Iterable[Token]) -> str:
    """A literal is 0 and 7 bits; a match is 1, 12 bits of distance and 5 of length."""
    return "".join(
        "0" + ascii7.ascii_to_bits(token)
        if isinstance(token, str)
        else "1" + to_bits(token[0], BACK_BITS) + to_bits(token[1], LENGTH_BITS)
        for token in tokens
    )


def bits_to_tokens(bits: str) -> list[Token]:
    """The inverse of `tokens_to_bits`."""
    place = 0

    def read(width: int) -> int:
        nonlocal place
        place += width
        return from_bits(bits[place - width : place], width)

    tokens: list[Token] = []
    while place < len(bits):
        if read(1):
            tokens.append((read(BACK_BITS), read(LENGTH_BITS)))
        else:
            tokens.append(chr(read(ascii7.WIDTH)))
    return tokens


def ratio(text: str) -> Fraction:
    """The bits of the greedy parse over seven bits per character."""
    if not text:
        raise ValueError("an empty text has no ratio")
    return Fraction(len(tokens_to_bits(compress(text))), ascii7.WIDTH * len(text))
