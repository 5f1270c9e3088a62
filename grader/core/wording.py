"""Helpers for writing messages."""

from collections.abc import Sequence


def join_with_and(items: Sequence[str]) -> str:
    """Join the items as `a, b and c`."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


def count_of(number: int, noun: str) -> str:
    """Return the number with a regular noun, such as `1 check` or `1,200 checks`."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"
