"""Writes up a test's loss as the engine does a check's: the calls to paste, expected and actual."""

import builtins
from collections import Counter
from keyword import iskeyword
from typing import Any

from grader.assignment.check_api.script import Call
from grader.assignment.check_api.task import Check
from grader.assignment.check_api.values import to_literal
from grader.engine import messages
from grader.engine.explain import MAX_VALUE_CHARS, describe_problem, make_counterexample
from grader.engine.pytest_checks.connection import Record
from grader.engine.pytest_checks.replay import Confirmed
from grader.engine.sources import Sources
from grader.engine.task_checks.observe import Step
from grader.engine.task_checks.run import Verdict
from sandboxes.guest import wire
from sandboxes.guest.wire import Handle
from sandboxes.interface import Limits

MAX_LINES = 40
_parse = wire.parser()
_SPELLINGS = {
    "__call__": "{0}({rest})",
    "__contains__": "{1} in {0}",
    "__delitem__": "del {0}[{1}]",
    "__eq__": "{0} == {1}",
    "__getitem__": "{0}[{1}]",
    "__lt__": "{0} < {1}",
    "__setattr__": "setattr({0}, {rest})",
    "__setitem__": "{0}[{1}] = {2}",
    **{f"__{name}__": name + "({0})" for name in ("bool", "iter", "len", "next", "str")},
}
_PROBES = ("__bool__", "__contains__", "__len__")
"""Python tries these, and does without them."""


def explain(check: Check, confirmed: Confirmed, sources: Sources, limits: Limits) -> Verdict:
    cause, records = confirmed.loss.cause, confirmed.loss.records
    if isinstance(cause, Record) and cause in records:
        records = records[: records.index(cause) + 1]
    steps = [_step(record) for record in records]
    called = [step.call.name for step in steps if not step.call.on]
    location = sources.definition(called[-1] if called else check.task.name)
    verdict = Verdict(check, "failed", called=frozenset(called))
    frames = sources.frames(steps[-1].reply.raised) if steps and steps[-1].reply.raised else ()
    if isinstance(cause, Record):
        failure = describe_problem(_step(cause), sources, limits, limits.call_seconds, location)
        verdict.limit_reached = messages.limit_reached(cause.stop) if cause.stop else None
        if cause.reply.missing is not None or (cause.stop and cause.stop.kind == "total"):
            verdict.details = {"message": failure.message, "location": location}
            return verdict
    else:
        failure = cause
    message = failure.message
    if confirmed.earlier:
        message += " On its own this goes differently: your code keeps state between calls."
    elif not confirmed.repeats:
        message += " It did not happen again: the answer depends on earlier calls, or on chance."
    expected = "an answer" if failure.expected is None else failure.expected
    actual = _last_answer(steps) if failure.actual is None else failure.actual
    calls = _Script(sources).write([*confirmed.earlier, *records])
    verdict.details = {
        "message": message[:MAX_VALUE_CHARS],
        "counterexample": make_counterexample(calls, expected, actual, failure, steps, frames),
        "location": frames[-1] if frames else location,
    }
    return verdict


def _step(record: Record) -> Step:
    _, owner, name, *_ = _parse(record.request)
    return Step(Call(name, (), owner, object, False), record.reply, 0, record.printed, record.stop)


def _last_answer(steps: list[Step]) -> str:
    if not steps:
        return ""
    reply = steps[-1].reply
    return f"raised {reply.raised}" if reply.raised else to_literal(reply.value)


class _Script:
    """Python that makes the same requests."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._names: dict[tuple[int, int], str] = {}
        self._process = 0
        self._uses: Counter[str] = Counter()

    def write(self, records: list[Record]) -> str:
        lines: list[str] = []
        for record in records:
            if record.process != self._process:
                self._process = record.process
                lines += ["# in another process:"] * bool(lines)
            lines += self._lines(record)
        if (extra := len(lines) - MAX_LINES) > 1:
            lines[MAX_LINES // 2 : -MAX_LINES // 2] = [f"# ... {extra:,} more calls ..."]
        return "\n".join(lines)

    def _lines(self, record: Record) -> list[str]:
        operation, owner, name, *arguments = wire.parser(self._named)(record.request)
        reply = record.reply
        text = f"{owner}.{name}" if owner else self._sources.name(name)
        if operation == "get" and isinstance(reply.value, Handle):
            self._names[self._process, reply.value.number] = text
            return []
        if name in _PROBES and reply.raised and not reply.raised.frames:
            return []
        if reply.calls:  # an adapter stood between: show the calls that the student got
            text = "\n".join(reply.calls)
        elif operation == "call":
            parts = [to_literal(argument, brief=True) for argument in arguments[0]]
            parts += [
                f"{key}={to_literal(value, brief=True)}" for key, value in arguments[1].items()
            ]
            spelling = _SPELLINGS.get(name) if owner else None
            rest = ", ".join(parts)
            text = spelling.format(owner, *parts, rest=rest) if spelling else f"{text}({rest})"
        if name == "__next__" and reply.raised and reply.raised.kinds[0] == "StopIteration":
            return [f"# {owner} has no more items"]
        if handles := _handles(reply.value, ""):
            variable = self._variable(reply.value)
            self._names |= {(self._process, n): variable + path for n, path in handles}
            *before, last = text.split("\n")
            return [*before, f"{variable} = {last}"]
        return text.split("\n")

    def _variable(self, value: object) -> str:
        """`heap` for the first Heap, then `heap_2`."""
        kind = value.type_name if isinstance(value, Handle) else ""
        name = kind.lower()
        if name == kind or not name.isidentifier() or iskeyword(name) or hasattr(builtins, name):
            name = "result"
        self._uses[name] += 1
        taken = self._uses[name] > 1 or name in self._sources.graded_names
        return f"{name}_{self._uses[name]}" if taken else name

    def _named(self, handle: Handle) -> Handle:
        name = self._names.get((self._process, handle.number), handle.text)
        return Handle(handle.number, handle.type_name, name)


def _handles(value: Any, path: str) -> list[tuple[int, str]]:
    """The number of each object in an answer, and the subscripts that lead to it."""
    if isinstance(value, Handle):
        return [(value.number, path)]
    if not isinstance(value, (dict, list, tuple)):
        return []
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return [found for key, item in items for found in _handles(item, f"{path}[{key!a}]")]
