"""Tasks that take several calls: a chain of functions, or the methods of an object."""

from collections.abc import Generator
from typing import Any, NamedTuple, TypeAlias


class Call(NamedTuple):
    name: str
    args: tuple[object, ...]
    on: Any
    returns: Any
    fresh: bool
    shown: str = ""


Script: TypeAlias = Generator[Call, Any, None]
"""What a script returns. It yields each `call(...)` and is sent the answer."""


def call(
    name: str,
    *args: object,
    on: object = None,
    returns: object = object,
    fresh: bool = False,
    shown: str = "",
) -> Call:
    """A call for a script to yield. If it raises or returns the wrong type, the script ends there.

    `on` is an object that an earlier call returned, and makes `name` one of its methods. `fresh`
    calls go to a second process, which never sees the others: a decoder cannot have kept the text.
    `shown` is what the student is to paste instead of the call, with {0}, {1}... for the arguments.
    """
    return Call(name, args, on, returns, fresh, shown)


class Unanswered(Exception):
    """A check asked for an answer that its script never reached."""


class Answers:
    """Where a script keeps its results, as attributes, for the checks to read.

    Reading one that the script never reached fails that check with whatever ended the script. So a
    broken decoder does not cost the check on the encoder.
    """

    def __init__(self, steps: list[Any]) -> None:
        vars(self).update(_steps=steps, _kept={}, _needed=0)

    def __setattr__(self, name: str, value: object) -> None:
        self._kept[name] = value, len(self._steps)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if name not in self._kept:
            raise Unanswered(name)
        value, steps = self._kept[name]
        vars(self)["_needed"] = max(self._needed, steps)
        return value


def names_of(answers: Answers) -> dict[int, str]:
    """By the number of calls made until then, the name under which each result was kept."""
    steps = answers._steps
    return {
        made: name
        for name, (value, made) in reversed(answers._kept.items())
        if made and steps[made - 1].reply.value is value
    }


def take_needed(answers: Answers) -> int:
    """How many of the script's calls lie behind what was read since this was last asked."""
    needed: int = answers._needed
    vars(answers)["_needed"] = 0
    return needed
