"""Puts cases to the student's code, in bulk, and records what came back. It judges nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, Self

from grader.corpus.case import StoredCase
from grader.suite.failure import Failure
from grader.suite.script import Answers, Call, Script
from grader.suite.shapes import require_shape, type_name
from grader.suite.task import Task, apply
from sandboxes import client
from sandboxes.client import Launcher, Process
from sandboxes.guest.wire import Handle, WireError
from sandboxes.interface import Stop
from sandboxes.replies import Reply

LARGE_FACTOR = 5
"""A large case's allowance of CPU time, as a multiple of an ordinary one's."""
_NO_REPLY = Reply.model_construct()


@dataclass(slots=True)
class Step:
    """One call and its outcome."""

    call: Call
    reply: Reply
    order: int
    """Its place among all the calls that the observer made."""
    printed: bytes = b""
    stop: Stop | None = None


class Observation:
    """What the student's code did on one case."""

    __slots__ = ("_args", "answer", "case", "cut_short_by", "is_models", "problem", "steps")

    def __init__(self, case: StoredCase) -> None:
        self.case = case
        self._args: list[Any] | None = None
        self.steps: list[Step] = []
        self.answer: Any = None
        """The value returned, or a script's Answers."""
        self.is_models = False
        """The reply was the model's right answer, byte for byte, so it was not even decoded."""
        self.problem: Step | Failure | None = None
        """Why there is no answer, or only part of one."""
        self.cut_short_by: Observation | None = None
        """The case that ended the process before this one was done."""

    @property
    def args(self) -> list[Any]:
        if self._args is None:
            self._args = self.case.args
        return self._args

    @property
    def stop(self) -> Stop | None:
        return self.problem.stop if isinstance(self.problem, Step) else None


class Observer:
    """Owns the process, and for `fresh` calls the second process, that serve one task."""

    def __init__(
        self, launcher: Launcher, task: Task, rules: object, explain: bool = False, pace: float = 1
    ) -> None:
        """`explain` also records prints. `pace` scales each call's allowance of time."""
        self._launcher, self._task, self._rules, self._explain = launcher, task, rules, explain
        self._seconds = launcher.limits.call_seconds * pace
        self._processes: dict[bool, Process] = {}
        self._order = count()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._processes:
            self._processes.popitem()[1].close()

    def observe(self, cases: Sequence[StoredCase]) -> list[Observation]:
        """If one case ends the process, the unfinished others are marked as cut short."""
        observations = [Observation(case) for case in cases]
        if self._task.script:
            self._run_scripts(observations)
        else:
            self._run_function(observations)
        return observations

    def _run_function(self, observations: list[Observation]) -> None:
        name, returns = self._task.name, self._task.returns
        requests = [client.packed_call_request(name, seen.case.arguments) for seen in observations]
        lines, stop, prints = self._ask(False, requests, observations)
        for index, (seen, line) in enumerate(zip(observations, lines, strict=False)):
            if seen.case.right and client.is_value(line, seen.case.answer):
                seen.is_models = True
                continue
            call = Call(name, tuple(seen.args), None, returns, False)
            step = Step(call, client.read_reply(line), next(self._order), prints.get(index, b""))
            seen.answer = step.reply.value
            _record(seen, step)
        if stop:
            stopped, *rest = observations[len(lines) :]
            call = Call(name, tuple(stopped.args), None, returns, False)
            self._stopped(stopped, call, stop, prints.get(len(lines), b""), rest)

    def _run_scripts(self, observations: list[Observation]) -> None:
        """Run every case's script in step, so that each round of calls is one exchange."""
        assert self._task.script
        waiting = {}
        for seen in observations:
            seen.answer = Answers(seen.steps)
            script = apply(self._task.script, seen.answer, *seen.args, rules=self._rules)
            if move := _advance(seen, script, None):
                waiting[seen] = move
        while waiting:
            fresh = all(call.fresh for _, call, _ in waiting.values())
            turn = [seen for seen, (_, call, _) in waiting.items() if call.fresh == fresh]
            lines, stop, prints = self._ask(fresh, [waiting[seen][2] for seen in turn], turn)
            for index, (seen, line) in enumerate(zip(turn, lines, strict=False)):
                script, call, _ = waiting[seen]
                step = Step(
                    call, client.read_reply(line), next(self._order), prints.get(index, b"")
                )
                _record(seen, step)
                if not seen.problem and (move := _advance(seen, script, step.reply.value)):
                    waiting[seen] = move
                else:
                    del waiting[seen]
            if stop:
                stopped = turn[len(lines)]
                call = waiting.pop(stopped)[1]
                self._stopped(stopped, call, stop, prints.get(len(lines), b""), list(waiting))
                return

    def _ask(
        self, fresh: bool, requests: list[bytes], askers: list[Observation]
    ) -> tuple[list[bytes], Stop | None, dict[int, bytes]]:
        """The replies, whatever stopped them, and by index what each call printed."""
        if not requests:
            return [], None, {}
        if fresh not in self._processes:
            self._processes[fresh] = self._launcher.start(self._explain)
        process = self._processes[fresh]
        seconds = [self._seconds * (LARGE_FACTOR if seen.case.large else 1) for seen in askers]
        if not self._explain:
            lines, stop, _ = process.ask(requests, seconds)
            return lines, stop, {}
        lines, prints = [], {}
        for index, request in enumerate(requests):
            line, stop, prints[index] = process.ask([request], [seconds[index]])
            lines += line
            if stop:
                return lines, stop, prints
        return lines, None, prints

    def _stopped(
        self, seen: Observation, call: Call, stop: Stop, printed: bytes, others: list[Observation]
    ) -> None:
        _record(seen, Step(call, _NO_REPLY, next(self._order), printed, stop))
        for other in others:
            other.cut_short_by = seen
        self.__exit__()


def _record(seen: Observation, step: Step) -> None:
    seen.steps.append(step)
    reply = step.reply
    if step.stop or reply.raised or reply.missing is not None or reply.unreadable is not None:
        seen.problem = step
        return
    try:
        require_shape(reply.value, step.call.returns)
    except Failure as failure:
        seen.problem = failure


def _advance(seen: Observation, script: Script, value: object) -> tuple[Script, Call, bytes] | None:
    """The script's next call, or None if it has ended or failed."""
    try:
        call = script.send(value)
        if call.on is not None and not isinstance(call.on, Handle):
            raise Failure(
                f"A {type_name(call.on)} came back where an object of your own is needed."
            )
        request = client.call_request(call.name, call.args, call.on)
        if call.fresh and client.holds_handle(request):
            raise WireError("it is an object, and not plain data")
    except StopIteration:
        return None
    except WireError as error:
        seen.problem = Failure(f"An answer cannot be passed on to the next function: {error}.")
    except AssertionError as error:
        seen.problem = Failure.of(error)
    else:
        return script, call, request
    return None
