"""Merges the [imports] tables, and refuses an entry that would have no effect."""

import importlib
import sys
from collections.abc import Iterable
from difflib import get_close_matches

from grader.assignment.layers import Layer


def merge_imports(layers: list[Layer]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """What is allowed, and what is banned. A later layer may ban what an earlier one allowed."""
    allowed: list[str] = []
    banned: list[str] = []
    for layer in layers:
        table = layer.config.imports
        banned += table.banned
        allowed = [name for name in allowed if name not in table.banned] + table.allowed
        for name in table.banned:
            if name in table.allowed:
                raise layer.error("imports", f"{name} is both allowed and banned. Remove one.")
            if name not in sys.stdlib_module_names and (near := _meant(name)):
                raise layer.error("imports.banned", f"there is no {name}. Did you mean {near!r}?")
        for name in table.allowed:
            excepted = any(ban == "*" or f"{name}.".startswith(f"{ban}.") for ban in banned)
            if name.partition(".")[0] in sys.stdlib_module_names and not excepted:
                raise layer.error(
                    "imports.allowed",
                    f"{name} is in the standard library, so it is allowed already. To allow only "
                    'what you list, add banned = ["*"].',
                )
    return tuple(dict.fromkeys(allowed)), tuple(dict.fromkeys(banned))


def _meant(name: str) -> str | None:
    """The part of the standard library that this is a misspelling of, if any."""
    module, _, member = name.partition(".")
    if module not in sys.stdlib_module_names:
        return _near(module, sys.stdlib_module_names)
    try:
        loaded = importlib.import_module(module)
    except ImportError:  # it belongs to another platform
        return None
    if hasattr(loaded, member) or "." in member or f"{module}.{member}" in sys.modules:
        return None
    near = _near(member, dir(loaded))
    return near and f"{module}.{near}"


def _near(word: str, choices: Iterable[str]) -> str | None:
    by_folded = {choice.casefold(): choice for choice in choices if not choice.startswith("_")}
    near = get_close_matches(word.casefold(), sorted(by_folded), 1, 0.8)
    return by_folded[near[0]] if near else None
