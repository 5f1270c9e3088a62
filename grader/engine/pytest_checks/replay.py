"""Makes a loss's requests again in fresh processes, which shows whether it stands on its own."""

import re
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

from grader.assignment.check_api.values import to_literal
from grader.engine.pytest_checks.connection import Line, Record
from grader.engine.pytest_checks.judge import Loss
from sandboxes.client import Launcher

_HANDLE = re.compile(rb'(?<=\{"\$handle":\[)\d+')
_STOPPED_PACE = 0.2


class Confirmed(NamedTuple):
    loss: Loss
    earlier: list[Record]
    """Other requests without which it does not happen."""
    repeats: bool = True


def confirm(losses: list[Loss], launcher: Launcher) -> Confirmed:
    """The smallest loss that happens again. Its records now hold what the code printed."""
    first, smallest = losses[0], losses[-1]
    if isinstance(first.cause, Record) and first.cause.stop and first.cause.stop.kind == "total":
        return Confirmed(first, [])
    trials: list[tuple[Loss, list[Record]]] = [(loss, []) for loss in reversed(losses)]
    trials += [(smallest, history) for history in first.histories[:1] if smallest is not first]
    trials += [(first, history) for history in first.histories]
    for loss, earlier in trials:
        if (again := _replay(earlier, loss.records, launcher)) is not None:
            before, records = again[: len(earlier)], again[len(earlier) :]
            pairs = zip(loss.records, records, strict=True)
            cause = next((new for old, new in pairs if old is loss.cause), loss.cause)
            return Confirmed(replace(loss, cause=cause, records=records), before)
    return Confirmed(first, [], repeats=False)


def _replay(
    earlier: list[Record], records: list[Record], launcher: Launcher
) -> list[Record] | None:
    """None unless each of `records` has the outcome that it had."""
    pace = _STOPPED_PACE if records and records[-1].stop else 1
    numbers: dict[int, dict[bytes, bytes]] = {}
    with closing(Line(launcher, explain=True, pace=pace)) as line:
        for index, old in enumerate([*earlier, *records]):
            known = numbers.setdefault(old.process, {})
            if not known.keys() >= set(_HANDLE.findall(old.request)):
                return None
            new = line.send(old.process, _renumbered(old.request, known))
            known |= zip(_HANDLE.findall(old.line), _HANDLE.findall(new.line), strict=False)
            if (index >= len(earlier) or new.stop) and _outcome(old) != _outcome(new):
                return None
            new.stop = old.stop
        return line.records


def _renumbered(request: bytes, numbers: dict[bytes, bytes]) -> bytes:
    return _HANDLE.sub(lambda match: numbers[match[0]], request)


def _outcome(record: Record) -> object:
    reply = record.reply
    values = to_literal([reply.value, reply.changed])
    return bool(record.stop), values, reply.raised, reply.missing, reply.unreadable
