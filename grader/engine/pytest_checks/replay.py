"""Send a failed test's calls again to new processes, and see whether the answers are the same."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace

from grader.assignment.check_api.values import to_literal
from grader.engine.pytest_checks.connection import SandboxConnection
from grader.engine.records import CallRecord, CheckFailure
from sandboxes.client import Launcher

MAX_TRIAL_REQUESTS = 5_000
"""The approximate limit on requests for finding out which earlier examples are not needed."""
_HANDLE_NUMBER = re.compile(rb'(?<=\{"\$handle":\[)\d+')


@dataclass
class RecordedFailure:
    """A test's first failure, and the recorded calls that are needed to confirm it."""

    first: CheckFailure
    earlier_examples: list[list[CallRecord]]
    shrunk: CheckFailure | None = None
    """The smallest failure that Hypothesis found afterwards."""


class CallReplayer:
    """The `Replayer` for pytest tests. It repeats the recorded calls, and does not run the test."""

    def __init__(self, recorded: RecordedFailure, launcher: Launcher) -> None:
        self._recorded = recorded
        self._launcher = launcher
        self.other_count = self.position = len(recorded.earlier_examples)
        requests_per_trial = len(recorded.first.calls) + sum(map(len, recorded.earlier_examples))
        self.max_trials = MAX_TRIAL_REQUESTS // max(requests_per_trial, 1)

    def replay(
        self, others: Sequence[int], *, explain: bool, time_factor: float
    ) -> CheckFailure | None:
        examples = [self._recorded.earlier_examples[index] for index in others]
        return self._run(self._recorded.first, examples, explain, time_factor)

    def replay_shrunk(self, others: Sequence[int]) -> CheckFailure | None:
        shrunk = self._recorded.shrunk
        if not shrunk:
            return None
        candidates = [(), (0,), tuple(others)] if others else [()]
        for indexes in dict.fromkeys(candidates):
            examples = [self._recorded.earlier_examples[index] for index in indexes]
            if failure := self._run(shrunk, examples, explain=True, time_factor=1):
                return failure
        return None

    def _run(
        self,
        failure: CheckFailure,
        examples: list[list[CallRecord]],
        explain: bool,
        time_factor: float,
    ) -> CheckFailure | None:
        """Return the failure with new records, or None if one of its calls has another outcome."""
        with closing(SandboxConnection(self._launcher, explain, time_factor)) as connection:
            sender = _Resender(connection)
            try:
                earlier = [[sender.resend(old) for old in example] for example in examples]
                calls = [sender.resend(old, compare=True) for old in failure.calls]
            except _NotReproduced:
                return None
        cause = failure.cause
        if isinstance(cause, CallRecord) and cause in failure.calls:
            cause = calls[failure.calls.index(cause)]
        return replace(failure, cause=cause, calls=calls, earlier_cases=earlier)


class _NotReproduced(Exception):
    """A repeated call could not be sent, or had a different outcome."""


class _Resender:
    """Sends recorded requests again. Objects get new handle numbers, so it translates them."""

    def __init__(self, connection: SandboxConnection) -> None:
        self._connection = connection
        self._new_numbers: defaultdict[int, dict[bytes, bytes]] = defaultdict(dict)

    def resend(self, old: CallRecord, compare: bool = False) -> CallRecord:
        numbers = self._new_numbers[old.process]
        if not numbers.keys() >= set(_HANDLE_NUMBER.findall(old.request)):
            raise _NotReproduced  # the request uses an object from a call that was left out
        request = _HANDLE_NUMBER.sub(lambda match: numbers[match[0]], old.request)
        new = self._connection.send(old.process, request)
        old_handles, new_handles = map(_HANDLE_NUMBER.findall, (old.response, new.response))
        numbers.update(zip(old_handles, new_handles, strict=False))
        if (compare or new.stop) and _summarise_outcome(old) != _summarise_outcome(new):
            raise _NotReproduced
        new.stop = old.stop
        return new


def _summarise_outcome(record: CallRecord) -> object:
    reply = record.reply
    values = to_literal([reply.value, reply.changed])
    return bool(record.stop), values, reply.raised, reply.missing, reply.unreadable
