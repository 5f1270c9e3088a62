"""Answers the host's requests, one line for one line.

A request is `[operation, *arguments]` and ends in LF, as does its reply. While the files load, the
guest also sends marks, which end in CR and name the statement that is about to run. If that
statement hangs or crashes, the host starts again and has it skipped.
"""

import contextlib
import importlib.util
import io
import os
import random
import site
import sys
import warnings
from collections.abc import Mapping
from typing import Any, NoReturn

from . import describe, wire
from .imports import PackageFinder, watch_imports
from .loader import Loader
from .student import MissingError, Student

OUT_OF_MEMORY = 173
"""The exit code after a MemoryError, when there may be no room left to write a reply."""
STUDENT_FRAMES = 1000
_OWN_FRAMES = 20


def serve(requests: int, replies: int, packages: Mapping[str, str]) -> NoReturn:
    """Serve on two file descriptors until the first one closes.

    The back end has already confined the process, moved it to an empty scratch folder, and pointed
    descriptors 1 and 2 at wherever prints go. `packages` maps each third-party package that may be
    imported to the folder that holds it.
    """
    leave = os._exit
    try:
        sys.meta_path.append(PackageFinder(packages))
        sys.setrecursionlimit(STUDENT_FRAMES + _OWN_FRAMES)
        guest = _Guest(replies)
        for line in open(requests, "rb", buffering=1 << 16):  # noqa: SIM115
            guest.answer(line[:-1])
    except MemoryError:
        leave(OUT_OF_MEMORY)
    except BaseException:
        leave(1)
    leave(0)


class _Guest:
    def __init__(self, replies: int) -> None:
        self.replies = replies
        self.objects: list[object] = []
        self.decode = wire.parser(lambda handle: self.objects[handle.number])
        self.imported: set[str] = set()
        self.explain = False
        self.last: tuple[object, bytes] = (None, b"")
        self.files: Mapping[str, bytes] = {}

    def send(self, data: bytes) -> None:
        while data:
            data = data[os.write(self.replies, data) :]

    def handle(self, thing: object) -> wire.Handle:
        self.objects.append(thing)
        return wire.Handle(len(self.objects) - 1, type(thing).__name__, describe.text_of(thing))

    def encode(self, reply: object) -> bytes:
        line = wire.encode(reply, self.handle)
        if len(line) > wire.MAX_BYTES:
            raise wire.WireError(wire.TOO_LARGE)
        return line

    def answer(self, request: bytes) -> None:
        operation, *arguments = self.decode(request)
        before = self.start_explaining() if self.explain and operation == "call" else None
        reply: dict[str, object]
        try:
            if operation == "call":
                reply = self.call(request, *arguments)
            else:
                reply = {"value": getattr(self, operation)(*arguments)}
            line = self.encode(reply)
            if operation == "call" and self.overwrote(reply["value"], line):
                reply["overwrote"] = True
                line = b""
        except MemoryError:
            raise
        except wire.WireError as error:
            reply, line = {"unreadable": str(error)}, b""
        except MissingError as error:
            reply, line = {"missing": error.args[0]}, b""
        except BaseException as error:
            reply, line = {"raised": describe.exception(error, self.files)}, b""
        if before is not None:
            reply, line = {**reply, **self.explanation(before)}, b""
        self.send((line or wire.encode(reply, self.handle)) + b"\n")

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
        """A stream that takes any text. Only an explanation needs each line as it is printed."""
        raw = io.BufferedWriter(io.FileIO(descriptor, "w", closefd=False))
        return io.TextIOWrapper(raw, "utf-8", "backslashreplace", "\n", self.explain)

    def load(self, modules: list[str]) -> dict[str, object]:
        random.seed(0)
        known = len(self.loader.compiled)
        for file in modules:
            name = file.removesuffix(".py").replace("/", ".")
            if getattr(sys.modules.get(name), "__loader__", None) is not self.loader:
                sys.modules[name] = importlib.util.module_from_spec(self.loader.spec(name, file))
                self.loader.exec_module(sys.modules[name])
            self.student.modules.append(sys.modules[name])
        _flush()
        compiled = self.loader.compiled if len(self.loader.compiled) > known else {}
        small = {file: code for file, code in compiled.items() if len(code) < 200_000}
        return {"notes": self.loader.notes[:20], "compiled": dict(list(small.items())[:10])}

    def outline(self, names: list[str]) -> object:
        return self.student.outline(names)

    def get(self, owner: object, name: str) -> object:
        return self.student.find(name) if owner is None else getattr(owner, name)

    def call(
        self,
        request: bytes,
        owner: object,
        name: str,
        args: list[object],
        kwargs: dict[str, object],
    ) -> dict[str, object]:
        if "random" in self.imported:
            random.seed(0)  # before every call, so that a failure repeats in a fresh process
        reply = {"value": self.get(owner, name)(*args, **kwargs)}  # type: ignore[operator]
        if not _IMMUTABLE.issuperset(map(type, args)) and args != self.decode(request)[3]:
            # Comparing is quick, but it finds that NaN differs from NaN.
            changed = self.encode(args)
            if b"NaN" not in changed or changed != self.encode(self.decode(request)[3]):
                reply["changed"] = args
        return reply

    def overwrote(self, value: object, line: bytes) -> bool:
        """Whether this answer is the very object given last time, with other content."""
        last, last_line = self.last
        self.last = value, line
        return value is last and isinstance(value, (dict, list, set)) and line != last_line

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


_IMMUTABLE = frozenset({str, bytes, int, float, bool, type(None)})


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(Exception):
            stream.flush()
