"""The properties of a correct answer, and the messages that explain a wrong one.

A student's tokens are compared with the text, but never decompressed, because a match can be huge.
"""

from typing import Any

from grader import expect, fail
from reference import ascii7, lz77
from test_suites.huffman.properties import require_bits
from test_suites.lz77.tokens import Tokens, token_length, with_positions


def require_tokens(tokens: Tokens) -> None:
    """Fail unless each token is one character or a pair of ints."""
    for token in tokens:
        is_literal = isinstance(token, str) and len(token) == 1
        is_pair = isinstance(token, (list, tuple)) and len(token) == 2
        is_match = is_pair and type(token[0]) is int and type(token[1]) is int
        if not (is_literal or is_match):
            fail(
                f"{token!a:.80} is not a token. "
                "A token must be one character, or a list of two ints: [back, length]."
            )


def require_lossless(tokens: Tokens, text: str) -> None:
    """Fail unless the tokens decompress to the text."""
    require_tokens(tokens)
    for position, token in with_positions(tokens):
        if problem := _find_mismatch(token, text, position):
            fail(f"Your token {token!a:.80} at text[{position}] {problem}.")
    covered = sum(map(token_length, tokens))
    if covered < len(text):
        fail(f"Your tokens stand for only the first {covered} of the {len(text)} characters.")


def _find_mismatch(token: Any, text: str, position: int) -> str | None:
    """Say why the token does not produce the text at this position. Return None if it does."""
    if position + token_length(token) > len(text):
        return "goes past the end of the text"
    if isinstance(token, str):
        if token != text[position]:
            return f"is wrong, because the text has {text[position]!a} there"
        return None
    back, length = token
    if back < 1 or length < 1:
        return "is not valid, because back and length must both be positive"
    if back > position:
        return "goes back past the start of the text"
    start = position - back
    copied, wanted = text[start : start + length], text[position : position + length]
    if copied != wanted:
        return f"copies {copied!a:.80}, but the text has {wanted!a:.80} there"
    return None


def require_bounds(tokens: Tokens, text: str, window: int, max_length: int) -> None:
    """Fail unless the tokens decompress to the text, and W and L allow each match."""
    require_lossless(tokens, text)
    for position, token in with_positions(tokens):
        if isinstance(token, str):
            continue
        back, length = token
        match = f"Your match {token!a} at text[{position}]"
        if back > window:
            fail(f"{match} goes back too far: back must be at most W = {window}.")
        if not lz77.MIN_LENGTH <= length <= max_length:
            fail(f"{match} must have a length from {lz77.MIN_LENGTH} to L = {max_length}.")


def require_greedy(tokens: Tokens, greedy: Tokens, text: str, window: int, max_length: int) -> None:
    """Fail unless the tokens equal the greedy tokens, except for ties between matches."""
    require_bounds(tokens, text, window, max_length)
    for (position, token), best in zip(with_positions(tokens), greedy, strict=True):
        if token_length(token) != token_length(best):
            back, length = best
            repeat = text[position : position + length]
            fail(
                f"Your token {token!a} at text[{position}] is not the longest match. "
                f"The text {repeat!a} also starts {back} back, so you can use [{back}, {length}]."
            )


def require_text(text: str, expected: str) -> None:
    """Fail unless the decompressed text is the original."""
    expect(text, equals=expected, message="Your output is not the original text.")


def require_same_tokens(tokens: Tokens, expected: Tokens) -> None:
    """Fail unless the tokens are exactly the expected ones."""
    require_tokens(tokens)
    expect(tokens, equals=expected, message="Your tokens are not the ones that the bits stand for.")


def require_token_bits(tokens: Tokens, bits: str) -> None:
    """Fail unless the bits encode the tokens, and explain the first token whose bits are wrong."""
    require_bits(bits)
    message = "Your output has extra bits at the end."
    position = 0
    for token in tokens:
        wanted = lz77.token_to_bits(token)
        if not bits.startswith(wanted, position):
            message = (
                f"The token {token!a} must be written as {_separate_fields(wanted)} "
                f"(without the spaces), starting at index {position} of your output."
            )
            break
        position += len(wanted)
    expect(bits, equals=lz77.tokens_to_bits(tokens), message=message)


def _separate_fields(bits: str) -> str:
    """Put spaces between the fields of one token's bits."""
    flag, rest = bits[0], bits[1:]
    if flag == "0":
        return f"{flag} {rest}"
    return f"{flag} {rest[: lz77.BACK_BITS]} {rest[lz77.BACK_BITS :]}"


def require_ratio(text: str, ratio: float, expected: float) -> None:
    """Fail unless the ratio is correct, and show the two numbers that it comes from."""
    ascii_bits = ascii7.WIDTH * len(text)
    token_bits = round(expected * ascii_bits)
    message = (
        f"The tokens take {token_bits} bits, and the text takes {ascii_bits} bits in ASCII. "
        f"So the ratio is {token_bits} / {ascii_bits}."
    )
    expect(ratio, equals=expected, message=message)
