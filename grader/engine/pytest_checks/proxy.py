"""What a test holds in place of the student's module, objects and exceptions."""

import builtins
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from grader.assignment.check_api.failure import Failure
from grader.engine.pytest_checks.connection import Line, Record
from sandboxes.guest.wire import Handle
from sandboxes.replies import Reply

_CONTAINERS = (list, tuple, set, frozenset)


class StudentError(Exception):
    """An exception from the sandbox. Each is also of the built-in classes that it had there."""

    record: Record

    def __str__(self) -> str:
        return str(self.args[0])


class _NoLength(Failure, TypeError):
    pass


class _End:
    """One process, as the proxies use it."""

    def __init__(self, line: Line, process: int) -> None:
        self.line, self.process = line, process

    def get(self, owner: Handle | None, name: str) -> Any:
        # pytest and Hypothesis look for attributes of their own on whatever they are handed.
        if self.line.between_examples or (name.startswith("__") and name.endswith("__")):
            raise AttributeError(name)
        key = owner.type_name if owner else None, name
        if key in self.line.callables:  # it is about to be called, so spare it a round trip
            return Remote(self, None, (owner, name))
        if not isinstance(value := self.fetch(owner, name), Handle):
            return self.wrap(value)
        if value.type_name in ("function" if owner is None else "method", "type"):
            self.line.callables.add(key)
        return Remote(self, value, (owner, name))

    def fetch(self, owner: Handle | None, name: str) -> object:
        return _value(*self.line.get(self.process, owner, name))

    def call(self, owner: Handle | None, name: str, /, *args: object, **kwargs: object) -> Any:
        sent = _convert([list(args), kwargs], self._unwrap)
        record, reply = self.line.call(self.process, owner, name, *sent)
        for mine, theirs in zip(args, reply.changed or (), strict=False):
            _copy_back(mine, self.wrap(theirs))
        return self.wrap(_value(record, reply))

    def wrap(self, value: object) -> Any:
        return _convert(value, lambda v: Remote(self, v) if isinstance(v, Handle) else v)

    def _unwrap(self, value: object) -> object:
        if not isinstance(value, Remote):
            return value
        end, handle = _inside(value)
        if end is not self:
            raise Failure(f"A {handle.type_name} object came back where plain data is needed.")
        return handle


class Student:
    """The `student` fixture. Its attributes are the submission's functions, classes and globals."""

    def __init__(self, line: Line, process: int) -> None:
        self.__end = _End(line, process)

    def __getattr__(self, name: str) -> Any:
        return self.__end.get(None, name)

    def __repr__(self) -> str:
        return "student"


def _forward(name: str) -> Callable[..., Any]:
    return lambda self, *args: _method(self, name, *args)


def _comparison(name: str, mirrored: str) -> Callable[..., bool]:
    def compare(self: "Remote", other: object) -> bool:
        if isinstance(other, Remote):
            for first, method, second in ((self, name, other), (other, mirrored, self)):
                if isinstance(verdict := _method(first, method, second), bool):
                    return verdict
        raise Failure(f"The test cannot tell whether {self!r} comes before {other!r:.80}.")

    return compare


class Remote:
    """An object that stays in the sandbox."""

    def __init__(
        self, end: _End, handle: Handle | None, origin: tuple[Handle | None, str] | None = None
    ) -> None:
        vars(self)["@"] = end, handle, origin  # under a name that no attribute of theirs can have

    def __getattr__(self, name: str) -> Any:
        end, handle = _inside(self)
        return end.get(handle, name)

    def __call__(self, /, *args: object, **kwargs: object) -> Any:
        end, handle, origin = vars(self)["@"]
        return end.call(*(origin or (handle, "__call__")), *args, **kwargs)

    def __repr__(self) -> str:
        _, handle, origin = vars(self)["@"]
        return str(handle or origin[1])

    def __str__(self) -> str:
        return str(_method(self, "__str__"))

    def __eq__(self, other: object) -> bool:
        # An object never gets to say that it equals plain data: it could say so of every answer.
        return isinstance(other, Remote) and _method(self, "__eq__", other) is True

    def __hash__(self) -> int:
        return 0

    def __len__(self) -> int:
        try:
            length = _method(self, "__len__")
        except AttributeError as error:
            # `list(remote)` asks for a length first, and does without only after a TypeError.
            raise _NoLength(f"{self!r} has no length.") from error
        if not (isinstance(length, int) and 0 <= length < 2**31):
            raise Failure(f"The length of {self!r} is {length!r:.80}.")
        return length

    def __bool__(self) -> bool:
        for name in ("__bool__", "__len__"):
            with suppress(AttributeError):
                answer = _method(self, name)
                return isinstance(answer, int) and bool(answer)
        return True

    def __iter__(self) -> Iterator[Any]:
        items = _method(self, "__iter__")
        if not isinstance(items, Remote):
            raise Failure(f"__iter__ of {self!r} returned {items!r:.80}, and no iterator.")
        return _Items(items)

    def __contains__(self, item: object) -> bool:
        with suppress(AttributeError):
            return bool(_method(self, "__contains__", item))
        return any(item == mine for mine in self)

    __next__ = _forward("__next__")
    __getitem__ = _forward("__getitem__")
    __setitem__ = _forward("__setitem__")
    __delitem__ = _forward("__delitem__")
    __setattr__ = _forward("__setattr__")
    __lt__ = _comparison("__lt__", "__gt__")
    __gt__ = _comparison("__gt__", "__lt__")
    __le__ = _comparison("__le__", "__ge__")
    __ge__ = _comparison("__ge__", "__le__")


class _Items(Iterator[Any]):
    def __init__(self, remote: Remote) -> None:
        self._remote = remote

    def __next__(self) -> Any:
        return next(self._remote)


def _inside(remote: Remote) -> tuple[_End, Handle]:
    end, handle, origin = vars(remote)["@"]
    if not isinstance(handle := handle or end.fetch(*origin), Handle):
        raise Failure(f"{origin[1]} was a function, and is now {handle!r:.80}.")
    return end, handle


def _method(remote: Remote, name: str, *args: object) -> Any:
    end, handle = _inside(remote)
    return end.call(handle, name, *args)


def _value(record: Record, reply: Reply) -> object:
    if not reply.raised:
        return reply.value
    kinds = reply.raised.kinds
    found = [getattr(builtins, kind, None) for kind in dict.fromkeys(kinds) if "Group" not in kind]
    bases = [k for k in found if isinstance(k, type) and k not in Exception.__mro__]
    bases = [k for k in bases if issubclass(k, Exception)]
    name = kinds[0] if kinds[0].isidentifier() else "Error"
    try:
        kind: Any = type(name, (StudentError, *bases), {})
    except TypeError:  # no class can have these bases, so the reply was forged
        kind = StudentError
    error: StudentError = kind.__new__(kind)  # some, like UnicodeError's, want five arguments
    error.args, error.record = (reply.raised.message,), record
    raise error


def _convert(value: Any, leaf: Callable[[object], object]) -> Any:
    if isinstance(value, dict):
        return {_convert(key, leaf): _convert(item, leaf) for key, item in value.items()}
    for kind in _CONTAINERS:
        if isinstance(value, kind):
            return kind([_convert(item, leaf) for item in value])
    return leaf(value)


def _copy_back(mine: object, theirs: Any) -> None:
    """Do to an argument what the student's function did to its copy."""
    if isinstance(mine, tuple) and isinstance(theirs, tuple):
        for part, changed in zip(mine, theirs, strict=False):
            _copy_back(part, changed)
    elif isinstance(mine, (list, bytearray)) and isinstance(theirs, (list, bytes)):
        mine[:] = theirs
    elif isinstance(mine, (dict, set)) and isinstance(mine, type(theirs)):
        mine.clear()
        mine.update(theirs)
