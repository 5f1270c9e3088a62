"""Answers the host's requests, one line for one line.

A request is `[operation, *arguments]`, or for the usual call `!name packed-arguments`. It ends in
LF, as does its reply. While the files load, the guest also sends marks, which end in CR and name
the statement that is about to run. If that statement hangs or crashes, the host starts again and
has it skipped.
"""

import contextlib
import importlib.util
import io
import os
import random
import site
import sys
import warnings
from collections.abc import Callable, Mapping
from typing import Any, NoReturn

from . import OUT_OF_MEMORY, describe, wire
from .channel import Channel
from .imports import PackageFinder, watch_imports
from .loader import Loader
from .student import MissingError, Student

STUDENT_FRAMES = 1000
_OWN_FRAMES = 20
_ROOM_AFTER_AN_UNREADABLE_ANSWER = 5_000
"""Items. Its check has failed, and hundreds more of that size would be slow to give up on."""
_PACKED_CALL = ord("!")
_IMMUTABLE = frozenset({str, bytes, int, float, bool, type(None)})
_MUTABLE = (dict, list, set)


def serve(requests: int, replies: int, packages: Mapping[str, str], bell: bool = False) -> NoReturn:
    """Serve on a `Channel` until the host hangs up.

    The back end has already confined the process, moved it to an empty scratch folder, and pointed
    descriptors 1 and 2 at wherever prints go. `packages` maps each third-party package that may be
    imported to the folder that holds it.
    """
    leave = os._exit
    try:
        sys.meta_path.append(PackageFinder(packages))
        sys.setrecursionlimit(STUDENT_FRAMES + _OWN_FRAMES)
        channel = Channel(requests, replies, bell)
        guest = _Guest(channel.send)
        for batch in channel.batches():
            guest.answer(batch)
    except MemoryError:
        leave(OUT_OF_MEMORY)
    except BaseException:
        leave(1)
    leave(0)


class _Guest:
    def __init__(self, send: Callable[[bytes], None]) -> None:
        self.send = send
        self.objects: list[object] = []
        self.decode = wire.parser(lambda handle: self.objects[handle.number])
        self.imported: set[str] = set()
        self.explain = False
        self.room = wire.MAX_ITEMS
        self.last: object = None
        self.last_value = b""
        """The last answer, and how it was encoded then."""
        self.files: Mapping[str, bytes] = {}

    def handle(self, thing: object) -> wire.Handle:
        self.objects.append(thing)
        return wire.Handle(len(self.objects) - 1, type(thing).__name__, describe.text_of(thing))

    def encode(self, value: object) -> bytes:
        line = wire.encode(value, self.handle, self.room)
        if len(line) > wire.MAX_BYTES - 1000:
            raise wire.WireError(wire.TOO_LARGE)
        return line

    def answer(self, requests: list[bytes]) -> None:
        """Sends one reply for each."""
        order: list[Any]
        more: dict[str, object]
        for request in requests:
            if request[0] == _PACKED_CALL:
                name, _, packed = request.partition(b" ")
                order = ["call", None, name[1:].decode(), wire.unpack(packed), {}]
            else:
                order, packed = self.decode(request), b""
            before = self.start_explaining() if self.explain and order[0] == "call" else None
            value, more = b"null", {}
            try:
                if order[0] == "call":
                    value, more = self.call(order, request, packed)
                else:
                    value = self.encode(getattr(self, order[0])(*order[1:]))
            except MemoryError:
                raise
            except wire.WireError as error:
                more = {"unreadable": str(error)}
                self.room = _ROOM_AFTER_AN_UNREADABLE_ANSWER
            except MissingError as error:
                more = {"missing": error.args[0]}
            except BaseException as error:
                more = {"raised": describe.exception(error, self.files)}
            if before is not None:
                more |= self.explanation(before)
            rest = b"," + wire.encode(more, self.handle)[1:] if more else b"}"
            self.send(b'{"value":%s%s\n' % (value, rest))

    def call(
        self, order: list[Any], request: bytes, packed: bytes
    ) -> tuple[bytes, dict[str, object]]:
        """The answer, encoded, and whatever else the host is to know."""
        _, owner, name, args, kwargs = order
        if "random" in self.imported:
            random.seed(0)  # before every call, so that a failure repeats in a fresh process
        function = self.student.find(name) if owner is None else getattr(owner, name)
        result = function(*args, **kwargs)
        value = self.encode(result)
        more: dict[str, object] = {}
        if not _IMMUTABLE.issuperset(map(type, args)):
            given = wire.unpack(packed) if packed else self.decode(request)[3]
            if args != given and self.encode(args) != self.encode(given):  # NaN != NaN
                more["changed"] = args
        if result is self.last and value != self.last_value and isinstance(result, _MUTABLE):
            more["overwrote"] = True
        self.last, self.last_value = result, value
        return value, more

    def prepare(self, setup: dict[str, Any]) -> None:
        """Lay out the files and adapters. No student code has run yet, so an error is ours."""
        self.files, self.explain = setup["files"], setup["explain"]
        for name, content in self.files.items():
            if "/" in name:
                os.makedirs(os.path.dirname(name), exist_ok=True)
            with open(name, "wb") as file:
                file.write(content)
        describe.remember_scratch()
        site.setquit()
        warnings.simplefilter("ignore")
        sys.stdout = sys.__stdout__ = self.printer(1)  # type: ignore[misc]
        sys.stderr = sys.__stderr__ = self.printer(2)  # type: ignore[misc]
        self.student = Student(setup["adapters"], setup["renames"], self.files)
        self.loader = Loader(
            self.files,
            setup["compiled"],
            setup["skip"],
            lambda place: self.send(wire.encode(place) + b"\r"),
        )
        self.loader.install(setup["modules"][0] if setup["modules"] else "")
        self.imported = watch_imports(
            self.files, self.loader.own, setup["banned"], setup["allowed"]
        )

    def printer(self, descriptor: int) -> io.TextIOWrapper:
        """A stream that takes any text."""
        raw = io.BufferedWriter(io.FileIO(descriptor, "w", closefd=False))
        return io.TextIOWrapper(raw, "utf-8", "backslashreplace", "\n")

    def load(self, modules: list[str]) -> dict[str, object]:
        random.seed(0)
        known = len(self.loader.compiled)
        for file in modules:
            name = file.removesuffix(".py").replace("/", ".")
            if getattr(sys.modules.get(name), "__loader__", None) is not self.loader:
                sys.modules[name] = importlib.util.module_from_spec(self.loader.spec(name, file))
                self.loader.exec_module(sys.modules[name])
            self.student.modules.append(sys.modules[name])
        for stream in (sys.stdout, sys.stderr):
            with contextlib.suppress(Exception):
                # Only now, so that loading takes as long as ever. It also flushes.
                stream.reconfigure(line_buffering=self.explain)  # type: ignore[union-attr]
        compiled = self.loader.compiled if len(self.loader.compiled) > known else {}
        small = {file: code for file, code in compiled.items() if len(code) < 200_000}
        return {"notes": self.loader.notes[:20], "compiled": dict(list(small.items())[:10])}

    def outline(self, names: list[str]) -> object:
        return self.student.outline(names)

    def get(self, owner: object, name: str) -> Any:
        return self.student.find(name) if owner is None else getattr(owner, name)

    def start_explaining(self) -> dict[str, str]:
        self.student.calls = []
        return self.student.defaults()

    def explanation(self, before: dict[str, str]) -> dict[str, object]:
        _flush()
        after = self.student.defaults()
        return {
            "calls": (self.student.calls or [])[:40],
            "shared_defaults": [name for name in before if before[name] != after.get(name)],
        }


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(Exception):
            stream.flush()
