"""Carries a test's calls into the sandbox one at a time, and keeps a record of them."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from grader.assignment.check_api.failure import Failure
from sandboxes import client
from sandboxes.client import Launcher, LoadError, Process
from sandboxes.guest import wire
from sandboxes.guest.wire import Handle
from sandboxes.interface import SandboxError, Stop
from sandboxes.replies import Reply

MAX_REQUESTS = 20_000
"""For one example. A test that walks a student's objects could otherwise walk for ever."""
MAX_REPLY_BYTES = 32 << 20
_EXAMPLES_KEPT = 8


@dataclass
class Record:
    """One request and its outcome, encoded, so that the test cannot change them afterwards."""

    process: int
    request: bytes
    line: bytes = b"{}"
    stop: Stop | None = None
    printed: bytes = b""

    @property
    def reply(self) -> Reply:
        return client.read_reply(self.line)


class Halted(BaseException):
    """The test cannot go on. It is no Exception, so that `pytest.raises` cannot take it for one."""


class Line:
    """Serves one test function. Process 0 is `student`, and lasts for all of its examples."""

    def __init__(self, launcher: Launcher, explain: bool = False, pace: float = 1) -> None:
        self._launcher, self._explain = launcher, explain
        self._seconds = launcher.limits.call_seconds * pace
        self._processes: dict[int, Process] = {}
        self._numbers = count(1)
        self._shared = {0}
        self._bytes = 0
        self.requests = 0
        self.between_examples = False
        self.callables: set[tuple[str | None, str]] = set()
        """Types, and their attributes that were seen to be methods. None is the submission."""
        self.fixtures: list[Record] = []
        """What was asked before the first of Hypothesis's examples."""
        self.records: list[Record] = []
        self.first: list[Record] = []
        self.recent: deque[list[Record]] = deque(maxlen=_EXAMPLES_KEPT)
        self.halt: Record | Failure | None = None
        """The student's loss, however the test went on to treat it."""
        self.fatal: Exception | None = None

    def new_process(self) -> int:
        return next(self._numbers)

    def end_fixtures(self) -> None:
        """What has been made so far serves every example."""
        self.fixtures, self.records = self.records, []
        self._shared = {0, *self._processes}

    def end_example(self) -> None:
        if self.records:
            self.first = self.first or self.fixtures + self.records
            self.recent.append(self.fixtures + self.records)
        self.records, self._bytes = [], 0
        for number in self._processes.keys() - self._shared:
            self._processes.pop(number).close()

    def end_item(self) -> None:
        self._shared = {0}
        self.end_example()
        self.fixtures = []

    def close(self) -> None:
        while self._processes:
            self._processes.popitem()[1].close()

    def get(self, process: int, owner: Handle | None, name: str) -> tuple[Record, Reply]:
        return self._ask(process, client.get_request(name, owner))

    def call(
        self,
        process: int,
        owner: Handle | None,
        name: str,
        args: Sequence[object],
        kwargs: Mapping[str, object],
    ) -> tuple[Record, Reply]:
        return self._ask(process, wire.encode(["call", owner, name, list(args), kwargs]))

    def _ask(self, process: int, request: bytes) -> tuple[Record, Reply]:
        if len(self.records) >= MAX_REQUESTS or self._bytes > MAX_REPLY_BYTES:
            endless = Failure("The test found no end to what came back. Does it go in a circle?")
            self.halt = self.halt or endless
        if self.halt or self.fatal:
            raise Halted
        try:
            record = self.send(process, request)
        except (LoadError, SandboxError) as error:
            self.fatal = error
            raise Halted from error
        reply = record.reply
        left = reply.raised and "Exception" not in reply.raised.kinds
        if record.stop or left or reply.missing is not None or reply.unreadable is not None:
            self.halt = record
            raise Halted
        return record, reply

    def send(self, process: int, request: bytes) -> Record:
        """Make a request and record it, whatever comes of it."""
        if process not in self._processes:
            self._processes[process] = self._launcher.start(self._explain)
        lines, stop, printed = self._processes[process].ask([request], [self._seconds])
        record = Record(process, request, lines[0] if lines else b"{}", stop, printed)
        self.records.append(record)
        self.requests += 1
        self._bytes += len(record.line)
        return record
