"""The errors that end a command with a message instead of a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches


class UsageError(Exception):
    """The user's input is wrong. The message names the cause, and the exit code is 2."""


class AssignmentError(UsageError):
    """An assignment has an error. The message names the file, and the key or line."""


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """Return a sentence that suggests the closest choice, or "" if no choice is close.

    The sentence starts with a space, so that it can be appended to an error message.
    """
    by_folded = {choice.casefold(): choice for choice in choices}
    closest = get_close_matches(word.casefold(), by_folded, n=1)
    return f" Did you mean {by_folded[closest[0]]!r}?" if closest else ""
