"""The host's side of the protocol, the same for every back end."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple, Self

from pydantic import TypeAdapter, ValidationError

from .guest import wire
from .guest.wire import Handle
from .interface import Exchange, Limits, Link, SandboxError, Session, Stop
from .replies import Loaded, LoadNote, Outline, Reply

MAX_SKIPPED = 6
"""Top-level statements that may hang or crash before the files count as not loading."""
MAX_VALUES = 2_000_000
"""For all the replies of one exchange, so that decoding them cannot exhaust the host's memory."""
_VALUE = b'{"value":'


@dataclass(frozen=True)
class Code:
    """What goes into a sandbox. It holds no check, expected value or score."""

    files: Mapping[str, bytes]
    modules: Sequence[str]
    """The files to import."""
    renames: Mapping[str, str] = field(default_factory=dict)
    adapters: Sequence[str] = ()
    """Source text, the one nearest the student first."""
    banned: Sequence[str] = ()
    allowed: Sequence[str] = ()


class LoadError(Exception):
    """The student's files cannot be imported at all, as after a syntax error."""

    def __init__(self, outcome: Reply | Stop) -> None:
        self.outcome = outcome


class Replies(NamedTuple):
    """A line for each request that was answered. With a stop, the next request met it."""

    lines: list[bytes]
    stop: Stop | None
    output: bytes


def call_request(name: str, args: Sequence[object], owner: Handle | None = None) -> bytes:
    """A request to call one of the submission's functions, or a method of an object."""
    if owner is None:
        try:
            return packed_call_request(name, wire.pack(list(args)))
        except ValueError:
            pass  # it holds a handle, or a look-alike of plain data
    return wire.encode(["call", owner, name, list(args), {}])


def packed_call_request(name: str, packed: bytes) -> bytes:
    """`call_request` for a function whose arguments `wire.pack` has packed already."""
    return b"!%s %s" % (name.encode(), packed)


def is_value(line: bytes, value: bytes) -> bool:
    """Whether a reply is this encoded value, and says nothing else."""
    return line == b'{"value":%s}' % value


def holds_handle(request: bytes) -> bool:
    """Whether a request names an object, and so makes sense only to the process that has it."""
    return b'{"$handle":' in request


def get_request(name: str, owner: Handle | None = None) -> bytes:
    """A request for one of the submission's globals, or an attribute of an object."""
    return wire.encode(["get", owner, name])


def read_reply(line: bytes) -> Reply:
    """Decode and check a line. One that makes no sense is an unreadable answer."""
    if line.startswith(_VALUE) and line.endswith(b"}"):
        try:
            return Reply(wire.decode(line[len(_VALUE) : -1]))
        except wire.WireError:
            pass  # it says more than the value, or is unreadable
    try:
        return _reply_checker()(wire.decode(line))
    except wire.WireError as error:
        return Reply(unreadable=str(error))
    except ValidationError:
        return Reply(unreadable=wire.MALFORMED)


@cache
def _reply_checker() -> Callable[[object], Reply]:
    return TypeAdapter(Reply).validate_python


class Process:
    """A guest with the student's files loaded."""

    def __init__(self, link: Link) -> None:
        self._link = link

    def ask(self, requests: Sequence[bytes], seconds: Sequence[float]) -> Replies:
        """Send requests in bulk, each with its allowance of CPU time."""
        return _split(self._link.exchange(b"\n".join(requests) + b"\n", seconds), len(requests))

    def close(self) -> None:
        self._link.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Launcher:
    """Starts fresh processes for one submission, and remembers what loading it takes."""

    def __init__(self, session: Session, code: Code, limits: Limits) -> None:
        self._session, self._code = session, code
        self.limits = limits
        self._compiled: dict[str, bytes] = {}
        self._skipped: list[LoadNote] = []
        self._notes: list[LoadNote] | None = None

    @property
    def notes(self) -> list[LoadNote]:
        """On the top-level statements, as of the first load."""
        return sorted([*self._skipped, *(self._notes or [])], key=lambda n: (n.file, n.line))

    def start(self, explain: bool = False) -> Process:
        """With `explain`, prints are captured and replies say more, which is slower."""
        while True:
            link = self._session.spawn(capture=explain)
            try:
                if self._load(link, explain):
                    return Process(link)
            except BaseException:
                link.close()
                raise
            link.close()

    def outline(self, names: Sequence[str]) -> Outline:
        """Where the student's functions are, and which use which. Empty if that cannot be told."""
        try:
            with self.start() as process:
                request = wire.encode(["outline", list(names)])
                (line,) = process.ask([request], [self.limits.call_seconds]).lines
            return Outline.model_validate(read_reply(line).value)
        except (LoadError, ValueError):
            return Outline()

    def _load(self, link: Link, explain: bool) -> bool:
        """False if a statement ended the process; the next attempt skips that statement."""
        skip = [(note.file, note.line) for note in self._skipped]
        setup = vars(self._code) | {"compiled": self._compiled, "skip": skip, "explain": explain}
        requests = [wire.encode(["prepare", setup]), wire.encode(["load", self._code.modules])]
        seconds = [self.limits.total_seconds, 2 * self.limits.call_seconds]
        exchange = link.exchange(b"\n".join(requests) + b"\n", seconds)
        lines, stop, _ = _split(exchange, 2)
        # The first reply is written before any student code runs, so it cannot be forged.
        prepared, newline, rest = exchange.replies.partition(b"\n")
        if not newline or prepared != b'{"value":null}':
            cause = read_reply(prepared).raised if newline else stop
            raise SandboxError(f"The sandbox could not be prepared: {cause}")
        if stop:
            self._skip(rest, stop)
            return False
        reply = read_reply(lines[1])
        try:
            loaded = Loaded.model_validate(reply.value)
        except ValidationError:
            raise LoadError(reply if reply.raised else Stop("garbled")) from None
        if self._notes is None:
            self._compiled, self._notes = loaded.compiled, loaded.notes
        return True

    def _skip(self, marks: bytes, stop: Stop) -> None:
        try:
            place: Any = wire.decode(marks.rsplit(b"\r", 2)[-2])
            note = LoadNote(kind="stopped", file=place[0], line=place[1], stop=stop)
        except (ValueError, LookupError, TypeError):
            raise LoadError(stop) from None
        if len(self._skipped) >= MAX_SKIPPED:
            raise LoadError(stop)
        self._skipped.append(note)


def _split(exchange: Exchange, asked: int) -> Replies:
    *lines, rest = exchange.replies.split(b"\n", asked)
    stop = exchange.stop if len(lines) < asked else None
    if len(exchange.replies) > MAX_VALUES:
        room = MAX_VALUES
        for index, line in enumerate(lines):
            if (room := room - wire.weight(line)) < 0:
                return Replies(lines[:index], Stop("garbled"), exchange.output)
    if len(lines) == asked and (rest or exchange.stop):
        lines, stop = lines[:-1], Stop("garbled")
    if b"\r" in exchange.replies:
        lines = [line.rpartition(b"\r")[2] for line in lines]
    return Replies(lines, stop, exchange.output)
