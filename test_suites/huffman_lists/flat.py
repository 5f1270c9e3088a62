"""Reads a code from the flat list that `codes` returns."""

from collections.abc import Sequence
from typing import Any

from grader import fail

_FORM = "a flat list such as ['a', '0', 'b', '1']"


def read_flat(items: Sequence[Any]) -> dict[str, str]:
    """Fails unless symbols and words take turns, with no symbol twice."""
    for item in items:
        if not isinstance(item, str):
            fail(f"Every item must be a string, but one is {item!a:.80}.", expected=_FORM)
    if len(items) % 2:
        fail(
            f"Each symbol is followed by its word, so {len(items):,} items cannot be right.",
            expected=_FORM,
        )
    code: dict[str, str] = {}
    for symbol, word in zip(items[::2], items[1::2], strict=True):
        if symbol in code:
            fail(f"{symbol!a:.80} stands in the place of a symbol more than once.", expected=_FORM)
        code[symbol] = word
    return code
