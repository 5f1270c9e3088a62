"""Tasks that take several calls: a chain of functions, or the methods of an object."""

from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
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
    return tuple.__new__(Call, (name, args, on, returns, fresh, shown))  # twice as quick as Call()


class Unanswered(Exception):
    """A check asked for an answer that its script never reached."""


class Answers:
    """Where a script keeps its results, as attributes, for the checks to read.

    Reading one that the script never reached fails that check with whatever ended the script. So a
    broken decoder does not cost the check on the encoder. Only the grader makes these.
    """

    def __init__(self, _steps: Sequence[Any] = (), /) -> None:
        self.__dict__.update(_steps=_steps, _made={})

    def __setattr__(self, name: str, value: object) -> None:
        kept = self.__dict__
        kept[name], kept["_made"][name] = value, len(kept["_steps"])

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(name) if name.startswith("__") else Unanswered(name)


def names_of(answers: Answers) -> dict[int, str]:
    """By the number of calls made until then, the name under which each result was kept."""
    return {
        made: name
        for name, made in reversed(answers._made.items())
        if made and answers._steps[made - 1].reply.value is getattr(answers, name)
    }


def calls_behind(answers: Answers, read: Callable[[Answers], object]) -> int:
    """How many of the script's calls lie behind the results that `read` looks at."""
    needed = [0]

    class Watched(Answers):
        def __getattr__(self, name: str) -> Any:
            needed.append(answers._made.get(name, 0))
            return getattr(answers, name)

    with suppress(Exception):  # this only chooses the calls to show, and must cost no grade
        read(Watched())
    return max(needed)
