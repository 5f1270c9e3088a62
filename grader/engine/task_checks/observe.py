"""Puts cases to the student's code, in bulk, and records what came back. It judges nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, Self

from grader.assignment.check_api.failure import Failure
from grader.assignment.check_api.return_types import require_type, type_name
from grader.assignment.check_api.script import Answers, Call, Script
from grader.assignment.check_api.task import Task, call_with_rules
from grader.assignment.corpus.case import StoredCase
from sandboxes import client
from sandboxes.client import Launcher, Process
from sandboxes.guest.wire import Handle, WireError
from sandboxes.interface import Stop
from sandboxes.replies import Reply

LARGE_FACTOR = 5
"""A large case's allowance of CPU time, as a multiple of an ordinary one's."""
_NO_REPLY = Reply()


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
        for seen, line, printed in zip(observations, lines, prints, strict=False):
            if seen.case.answer_passes and client.is_value(line, seen.case.answer):
                seen.is_models = True
                continue
            call = Call(name, tuple(seen.args), None, returns, False)
            step = Step(call, client.read_reply(line), next(self._order), printed)
            seen.answer = step.reply.value
            _record(seen, step)
        if stop:
            stopped, *rest = observations[len(lines) :]
            call = Call(name, tuple(stopped.args), None, returns, False)
            self._stopped(stopped, call, stop, prints[len(lines)], rest)

    def _run_scripts(self, observations: list[Observation]) -> None:
        """Run every case's script in step, so that each round of calls is one exchange."""
        assert self._task.script
        waiting = []
        for seen in observations:
            seen.answer = Answers(seen.steps)
            script = call_with_rules(self._task.script, seen.answer, *seen.args, rules=self._rules)
            waiting.append(_Running(seen, script))
        waiting = [running for running in waiting if running.advance(None)]
        while waiting:
            fresh = all(running.call.fresh for running in waiting)
            turn = [running for running in waiting if running.call.fresh == fresh]
            requests, askers = [r.request for r in turn], [r.seen for r in turn]
            lines, stop, prints = self._ask(fresh, requests, askers)
            for running, line, printed in zip(turn, lines, prints, strict=False):
                reply = client.read_reply(line)
                _record(running.seen, Step(running.call, reply, next(self._order), printed))
                running.done = bool(running.seen.problem) or not running.advance(reply.value)
            waiting = [running for running in waiting if not running.done]
            if stop:
                stopped = turn[len(lines)]
                others = [running.seen for running in waiting if running is not stopped]
                self._stopped(stopped.seen, stopped.call, stop, prints[len(lines)], others)
                return

    def _ask(
        self, fresh: bool, requests: list[bytes], askers: list[Observation]
    ) -> tuple[list[bytes], Stop | None, list[bytes]]:
        """The replies, whatever stopped them, and what each call printed."""
        if not requests:
            return [], None, []
        if fresh not in self._processes:
            self._processes[fresh] = self._launcher.start(self._explain)
        process = self._processes[fresh]
        seconds = [self._seconds * (LARGE_FACTOR if seen.case.large else 1) for seen in askers]
        if not self._explain:
            lines, stop, _ = process.ask(requests, seconds)
            return lines, stop, [b""] * len(requests)
        lines, prints = [], []
        for request, allowance in zip(requests, seconds, strict=True):
            line, stop, printed = process.ask([request], [allowance])
            lines += line
            prints.append(printed)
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
    if step.call.returns is object:
        return
    try:
        require_type(reply.value, step.call.returns)
    except Failure as failure:
        seen.problem = failure


class _Running:
    """One case's script, and the call that it waits on."""

    __slots__ = ("call", "done", "request", "script", "seen")
    call: Call
    request: bytes

    def __init__(self, seen: Observation, script: Script) -> None:
        self.seen, self.script, self.done = seen, script, False

    def advance(self, value: object) -> bool:
        """Give the script an answer. False if it then ends or fails."""
        try:
            name, args, on, _, fresh, _ = self.call = self.script.send(value)
            if on is not None and not isinstance(on, Handle):
                raise Failure(f"A {type_name(on)} came back where an object of your own is needed.")
            self.request = client.call_request(name, args, on)
            if fresh and client.holds_handle(self.request):
                raise WireError("it is an object, and not plain data")
        except StopIteration:
            return False
        except WireError as error:
            message = f"An answer cannot be passed on to the next function: {error}."
            self.seen.problem = Failure(message)
        except AssertionError as error:
            self.seen.problem = Failure.of(error)
        return not self.seen.problem
