"""Puts exceptions, objects and functions into words that are the same on every run."""

import os
import re
from collections.abc import Collection, Iterator
from itertools import groupby
from types import CodeType, FunctionType
from typing import Any

_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")
_SCRATCH = [""]


def remember_scratch() -> None:
    """Note the scratch folder, whose name differs each time, before student code can leave it."""
    _SCRATCH[0] = os.getcwd()


def steady(text: str) -> str:
    """The text without memory addresses or the scratch folder's name."""
    return _ADDRESS.sub("", text).replace(_SCRATCH[0] + os.sep, "")


def text_of(value: object, convert: Any = repr, limit: int = 300) -> str:
    """`repr` or `str` of something whose methods a student wrote."""
    try:
        text = steady(convert(value)[: 4 * limit])
    except Exception:
        return f"<{type(value).__name__}>"
    return text if len(text) <= limit else text[: limit - 3] + "..."


def exception(error: BaseException, files: Collection[str]) -> dict[str, object]:
    """The exception, with the student's frames alone, outermost first."""
    frames = []
    traceback = error.__traceback__
    while traceback:
        code = traceback.tb_frame.f_code
        frame = (code.co_filename, traceback.tb_lineno or 0, code.co_name)
        if code.co_filename in files and frame not in frames:
            frames.append(frame)
        traceback = traceback.tb_next
    message = text_of(error, str)
    if isinstance(error, RecursionError):
        message = "maximum recursion depth exceeded"
    if isinstance(error, SyntaxError) and error.filename in files:
        message = text_of(error.msg, str)
        frames.append((str(error.filename), error.lineno or 1, "<module>"))
    kinds = [kind.__name__ for kind in type(error).__mro__[:-1]]
    return {"kinds": kinds, "message": message, "frames": frames[-8:]}


def source(value: Any, depth: int = 0) -> str:
    """Python that rebuilds the value, as nearly as can be told."""
    if depth > 70:
        return "..."
    if type(value) is dict:
        pairs = (f"{source(k, depth + 1)}: {source(v, depth + 1)}" for k, v in value.items())
        return "{" + ", ".join(pairs) + "}"
    if type(value) is list and len(value) > 60:
        return _runs([source(item, depth + 1) for item in value])
    if type(value) in (list, tuple):
        items = ", ".join(source(item, depth + 1) for item in value)
        return f"[{items}]" if type(value) is list else f"({items}{',' * (len(value) == 1)})"
    if (arguments := _constructor_arguments(value)) is not None:
        return f"{type(value).__name__}({', '.join(source(a, depth + 1) for a in arguments)})"
    return text_of(value, limit=60_000)


def _runs(items: list[str]) -> str:
    """A long list, such as a table of 256 counts, with its runs of blanks as products."""
    parts = []
    for blank, group in groupby(items, lambda item: item if item in ("0", "None", "''") else ""):
        run = list(group)
        parts.append(f"[{blank}] * {len(run)}" if blank else f"[{', '.join(run)}]")
    return " + ".join(parts)


def _constructor_arguments(value: object) -> list[object] | None:
    kind = type(value)
    if not isinstance(kind.__init__, FunctionType):
        return None
    code = kind.__init__.__code__
    arguments = []
    for name in code.co_varnames[1 : code.co_argcount]:
        spellings = [
            s for s in (name, f"_{name}", f"_{kind.__name__}__{name}") if hasattr(value, s)
        ]
        if not spellings:
            return None
        arguments.append(getattr(value, spellings[0]))
    while len(arguments) > code.co_argcount - 1 - len(defaults := kind.__init__.__defaults__ or ()):
        if arguments[-1] is not defaults[len(arguments) - code.co_argcount]:
            break
        arguments.pop()
    return arguments


def functions_in(thing: object) -> list[FunctionType]:
    """The function behind any decorators, or a class's methods."""
    members = list(vars(thing).values()) if isinstance(thing, type) else [thing]
    unwrapped = [getattr(member, "__wrapped__", member) for member in members]
    return [member for member in unwrapped if isinstance(member, FunctionType)]


def names_in(code: CodeType) -> Iterator[str]:
    """Every global or attribute that the code mentions."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from names_in(constant)
