"""What makes a list of tokens right. A student's matches are never expanded: they can be huge."""

from collections.abc import Iterator, Sequence
from typing import Any

from grader import fail
from reference import lz77

Tokens = Sequence[Any]


def as_lists(tokens: Sequence[lz77.Token]) -> list[Any]:
    """The reference's tokens in the hand-out's form."""
    return [token if isinstance(token, str) else list(token) for token in tokens]


def size(token: Any) -> int:
    """How many characters the token stands for."""
    return 1 if isinstance(token, str) else int(token[1])


def placed(tokens: Tokens) -> Iterator[tuple[int, Any]]:
    """Each token, after the place in the text at which it starts."""
    place = 0
    for token in tokens:
        yield place, token
        place += size(token)


def require_tokens(tokens: Tokens) -> None:
    """Fails unless each is one character or a pair of ints."""
    for token in tokens:
        is_literal = isinstance(token, str) and len(token) == 1
        is_pair = isinstance(token, (list, tuple)) and len(token) == 2
        if not (is_literal or (is_pair and type(token[0]) is type(token[1]) is int)):
            fail(f"A token is one character or two ints, [back, length], not {token!a:.80}.")


def require_spelling(tokens: Tokens, text: str) -> None:
    """Fails unless the tokens decompress to the text."""
    require_tokens(tokens)
    for place, token in placed(tokens):
        if problem := _misspelling(token, text, place):
            fail(f"Your token {token!a:.80}, at text[{place}], {problem}.")
    if (spelt := sum(map(size, tokens))) < len(text):
        fail(f"Your tokens stop after {spelt} of the {len(text)} characters.")


def _misspelling(token: Any, text: str, place: int) -> str | None:
    if place + size(token) > len(text):
        return "runs past the end of the text"
    if isinstance(token, str):
        return None if token == text[place] else f"is not the {text[place]!a} that stands there"
    back, length = token
    if back < 1 or length < 1:
        return "must go back 1 or more, and copy something"
    if back > place:
        return "goes back past the start of the text"
    copied, wanted = text[place - back :][:length], text[place:][:length]
    return None if copied == wanted else f"copies {copied!a:.80}, but the text has {wanted!a:.80}"


def require_bounds(tokens: Tokens, text: str, window: int, longest: int) -> None:
    """Fails unless the tokens spell the text with matches that W and L allow."""
    require_spelling(tokens, text)
    for place, token in placed(tokens):
        if isinstance(token, str):
            continue
        yours = f"Your match {token!a}, at text[{place}],"
        if token[0] > window:
            fail(f"{yours} starts more than W = {window} back.")
        if not lz77.SHORTEST <= token[1] <= longest:
            fail(f"{yours} must have a length from {lz77.SHORTEST} to L = {longest}.")


def require_greedy(tokens: Tokens, greedy: Tokens, text: str, window: int, longest: int) -> None:
    """Fails unless the tokens are the greedy ones, up to the choice among equally long matches."""
    require_bounds(tokens, text, window, longest)
    for (place, token), best in zip(placed(tokens), greedy, strict=True):
        if size(token) != size(best):
            fail(
                f"At text[{place}] you have {token!a}, but {text[place:][: size(best)]!a} also "
                f"starts {best[0]} back, which is a match of length {best[1]}."
            )
