"""The submission as the checks see it: its functions, renamed, beneath any adapters.

An adapter is a module whose public functions take `student` first. That argument shows the layer
beneath, so a course's adapter and a built-in's own can stack.
"""

import contextlib
import os
from collections.abc import Callable, Collection, Mapping
from functools import partial
from types import FunctionType, ModuleType
from typing import Any

from . import describe


class MissingError(AttributeError):
    """The submission does not define a name."""


class _View:
    def __init__(self, find: Callable[[str], Any]) -> None:
        self.__find = find

    def __getattr__(self, name: str) -> Any:
        return self.__find(name)


class Student:
    """Looks names up through the layers, and can record the calls that adapters make."""

    def __init__(self, adapters: list[str], renames: Mapping[str, str], files: Collection[str]):
        self.modules: list[ModuleType] = []
        self.renames = renames
        self.files = files
        self.calls: list[str] | None = None
        self.layers: list[dict[str, FunctionType]] = []
        """Innermost first."""
        for adapter in adapters:
            names: dict[str, Any] = {"__name__": "adapter"}
            exec(compile(adapter, "<adapter>", "exec", dont_inherit=True), names)
            self.layers.append({n: f for n, f in names.items() if _takes_student(f)})

    def find(self, name: str, below: int | None = None) -> Any:
        if not self.layers:
            return self.own(self.renames.get(name, name))
        for level in reversed(range(len(self.layers) if below is None else below)):
            if name in self.layers[level]:
                return partial(self.layers[level][name], _View(partial(self.find, below=level)))
        real = self.renames.get(name, name)
        thing = self.own(real)
        if below is None or self.calls is None or isinstance(thing, type) or not callable(thing):
            return thing
        return partial(self.record, real, thing)

    def own(self, name: str) -> Any:
        for module in self.modules:
            if name in module.__dict__:
                return module.__dict__[name]
        owner, dot, attribute = name.rpartition(".")
        if dot and hasattr(thing := self.own(owner), attribute):
            return getattr(thing, attribute)
        raise MissingError(name)

    def record(self, name: str, function: Any, /, *args: object, **kwargs: object) -> object:
        shown = [*map(describe.source, args)]
        shown += [f"{key}={describe.source(value)}" for key, value in kwargs.items()]
        assert self.calls is not None
        for path in args:  # a file that an adapter wrote is part of the input
            if type(path) is str and path in os.listdir() and path not in self.files:
                with contextlib.suppress(OSError), open(path, "rb") as file:
                    if content := file.read(20_000):
                        self.calls.append(f"open({path!a}, 'wb').write({content!a})")
        self.calls.append(f"{name}({', '.join(shown)})")
        return function(*args, **kwargs)

    def definitions(self) -> dict[str, list[FunctionType]]:
        """By global name, the functions and methods that the student wrote."""
        found = {}
        for module in self.modules:
            for name, thing in list(vars(module).items()):
                functions = describe.functions_in(thing)
                if written := [f for f in functions if f.__code__.co_filename in self.files]:
                    found[name] = written
        return found

    def defaults(self) -> dict[str, str]:
        """A snapshot of each function's default arguments, to see which ones a call changes."""
        return {
            name: describe.text_of([(f.__defaults__, f.__kwdefaults__) for f in group], limit=9999)
            for name, group in self.definitions().items()
        }

    def outline(self, names: list[str]) -> dict[str, object]:
        """Where each definition begins, what it mentions, and which ones stand behind `names`."""
        definitions = self.definitions()
        behind = {}
        for name in names:
            mentioned = [name]
            for layer in reversed(self.layers):
                mentioned = [
                    inner
                    for outer in mentioned
                    for inner in (
                        describe.names_in(layer[outer].__code__) if outer in layer else [outer]
                    )
                ]
            real = (self.renames.get(inner, inner).partition(".")[0] for inner in mentioned)
            behind[name] = [inner for inner in real if inner in definitions]
        return {
            "behind": behind,
            "definitions": {
                name: {
                    "file": group[0].__code__.co_filename,
                    "line": group[0].__code__.co_firstlineno,
                    "uses": [
                        n for f in group for n in describe.names_in(f.__code__) if n in definitions
                    ],
                }
                for name, group in definitions.items()
            },
        }


def _takes_student(thing: object) -> bool:
    return isinstance(thing, FunctionType) and thing.__code__.co_varnames[:1] == ("student",)
