"""The errors that end a command, each with its exit code."""

from collections.abc import Iterable
from difflib import get_close_matches


class UsageError(Exception):
    """What the user gave us is wrong; the message names the cause. Exit code 2."""


class AssignmentError(UsageError):
    """An assignment is written wrongly; the message names the file and the key or line."""


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence to append to an error about a misspelt word, or nothing if no choice is near."""
    by_folded = {choice.casefold(): choice for choice in choices}
    near = get_close_matches(word.casefold(), by_folded, n=1)
    return f" Did you mean {by_folded[near[0]]!r}?" if near else ""
