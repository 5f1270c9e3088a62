"""Writes up a confirmed failure: the message, the call to paste, expected and actual."""

from typing import NamedTuple

from grader.assignment.check_api.failure import Failure
from grader.assignment.check_api.return_types import WrongType
from grader.assignment.check_api.script import Answers, names_of
from grader.assignment.check_api.task import Check
from grader.assignment.check_api.values import to_literal
from grader.core.errors import did_you_mean
from grader.core.report import Counterexample, Frame, escape_unprintable
from grader.engine import messages
from grader.engine.confirm import Confirmed
from grader.engine.sources import Sources, place
from grader.engine.task_checks.observe import LARGE_FACTOR, Observation, Step
from sandboxes.guest.wire import Handle
from sandboxes.interface import Limits

MAX_VALUE_CHARS = 1000
MAX_CALL_CHARS = 100_000
MAX_EARLIER_CASES = 8
_ANOTHER_PROCESS = " The last call ran in a new process, so it had only its arguments to go by."
_PRINTED_LINES_OF_A_STOPPED_CALL = 3
"""How much more it printed would depend on the speed of the machine."""


class Explanation(NamedTuple):
    message: str
    counterexample: Counterexample | None
    location: Frame | None


def explain(check: Check, confirmed: Confirmed, sources: Sources, limits: Limits) -> Explanation:
    seen, cause, steps = confirmed.miss
    last = steps[-1] if steps else None
    name = sources.name(last.call.name if last else check.task.name)
    location = sources.definition(last.call.name if last and not last.call.on else check.task.name)
    frames = sources.frames(last.reply.raised) if last and last.reply.raised else ()
    if isinstance(cause, Step):
        seconds = limits.call_seconds * (LARGE_FACTOR if seen.case.large else 1)
        failure = describe_problem(cause, sources, limits, seconds, location)
        if cause.reply.missing is not None or (cause.stop and cause.stop.kind == "total"):
            return Explanation(failure.message, None, location)
    elif isinstance(cause, WrongType):
        failure = Failure(f"Wrong return type: {_at(name, location)} {cause.message}")
    else:
        failure = cause

    message = failure.message
    if last and last.call.fresh and not all(step.call.fresh for step in steps):
        message += _ANOTHER_PROCESS
    if confirmed.earlier:
        message += " This call is right on its own: your code keeps state between calls."
    elif not confirmed.repeats:
        message += " It did not happen again: the answer depends on chance, or on the time."
    actual = failure.actual if failure.actual is not None else last and to_literal(last.reply.value)
    expected = failure.expected if failure.expected is not None else _expected(check, seen)
    counterexample = make_counterexample(
        _calls(confirmed, sources), expected, actual or "", failure, steps, frames, seen.case.label
    )
    return Explanation(
        message[:MAX_VALUE_CHARS], counterexample, frames[-1] if frames else location
    )


def describe_problem(
    step: Step, sources: Sources, limits: Limits, seconds: float, location: Frame | None
) -> Failure:
    """For a call that gave no usable answer."""
    name, reply = sources.name(step.call.name), step.reply
    if step.stop:
        return Failure(f"{name} {messages.stopped(step.stop, limits, seconds)}", actual="no answer")
    if reply.missing is not None:
        defined = [n for n in sources.outline.definitions if n not in sources.graded_names]
        near = did_you_mean(reply.missing, defined)
        frame = sources.definition(near.split("'")[1]) if near else None
        near = f"{near[:-1]} ({place(frame)})?" if frame else near
        return Failure(f"Missing function: your code does not define {reply.missing}.{near}")
    if reply.unreadable is not None:
        message = f"What {name} returned cannot be read: {reply.unreadable}."
        return Failure(message, actual="an unreadable value")
    if not reply.raised:
        message = f"{name} returned the object that it returned before, and overwrote it."
        return Failure(message, "two separate answers", f"both are now {to_literal(reply.value)}")
    actual = f"raised {reply.raised}"
    if messages.is_signature_error(reply.raised):
        message = f"Wrong signature: {_at(name, location)} cannot be called as the hand-out says."
        return Failure(message, actual=actual)
    frames = sources.frames(reply.raised)
    if reply.calls and not frames:  # the adapter raised, on reading the answer
        hint = " Is a `return` missing?" if "NoneType" in reply.raised.message else ""
        message = f"What {_at(name, location)} gave is not in the form that the hand-out describes."
        return Failure(message + hint, actual=f"something that cannot be read ({reply.raised})")
    where = f" at {place(frames[-1])}" if frames else ""
    hint = messages.exception_hint(reply.raised)
    return Failure(f"{name} raised {reply.raised.kinds[0]}{where}.{hint}", actual=actual)


def make_counterexample(
    call: str,
    expected: str,
    actual: str,
    failure: Failure,
    steps: list[Step],
    frames: tuple[Frame, ...],
    label: str = "",
) -> Counterexample:
    """Cuts each part to size. Long values keep the stretch round their first difference."""
    expected, actual = escape_unprintable(expected), escape_unprintable(actual)
    differs_at = _alike(expected, actual) if failure.comparable else None
    if differs_at and differs_at > MAX_VALUE_CHARS // 2:
        cut = f"({differs_at - 40:,} characters alike)..."
        expected, actual = cut + expected[differs_at - 40 :], cut + actual[differs_at - 40 :]
        differs_at = len(cut) + 40
    printed = b"".join(step.printed for step in steps).decode(errors="backslashreplace")
    if steps and steps[-1].stop:
        printed = "".join(printed.splitlines(True)[:_PRINTED_LINES_OF_A_STOPPED_CALL])[:200]
    return Counterexample(
        call=_cut(call, MAX_CALL_CHARS),
        expected=_cut(expected, MAX_VALUE_CHARS),
        actual=_cut(actual, MAX_VALUE_CHARS),
        differs_at=differs_at,
        label=label,
        traceback=frames,
        printed=_cut(printed, 8 * MAX_VALUE_CHARS),
        drawings=tuple(failure.drawings),
    )


def _alike(first: str, second: str) -> int:
    pairs = enumerate(zip(first, second, strict=False))
    return next((index for index, (a, b) in pairs if a != b), min(len(first), len(second)))


def _at(name: str, location: Frame | None) -> str:
    return f"{name} ({place(location)})" if location else name


def _cut(text: str, limit: int) -> str:
    return text if len(text) <= limit else f"{text[:limit]}...({len(text) - limit:,} more)"


def _expected(check: Check, seen: Observation) -> str:
    if check.kind == "raises":
        return "an exception"
    return to_literal(seen.case.expected) if seen.case.answer_passes else "an answer"


def _calls(confirmed: Confirmed, sources: Sources) -> str:
    """The calls in the order in which they were made, with results named where they are reused."""
    miss = confirmed.miss
    earlier = confirmed.earlier[-MAX_EARLIER_CASES:]
    lines = write_calls(miss.seen, miss.steps, sources, "")
    end = miss.steps[-1].order if miss.steps else 0
    for number, seen in enumerate(earlier, 1):
        lines += write_calls(seen, [s for s in seen.steps if s.order < end], sources, str(number))
    omitted = len(confirmed.earlier) - len(earlier)
    heading = [f"# after {omitted} other calls"] * bool(omitted)
    return "\n".join(heading + [line for _, line in sorted(lines, key=lambda pair: pair[0])])


def write_calls(
    seen: Observation | None, steps: list[Step], sources: Sources, suffix: str
) -> list[tuple[int, str]]:
    """Each step's order, and Python for it."""
    kept = names_of(seen.answer) if seen and isinstance(seen.answer, Answers) else {}
    # Python shares short strings, so a result can be the very object that the case began with.
    given = set(map(id, seen.args)) if seen else set()
    names: dict[int, str] = {}
    lines = []
    for number, step in enumerate(steps, 1):
        call, value = step.call, step.reply.value
        if call.shown:
            text = call.shown.format(*(to_literal(argument, brief=True) for argument in call.args))
            lines.append((step.order, text))
            continue
        if step.reply.calls:  # an adapter stood between: show the calls that the student got
            lines.append((step.order, "\n".join(step.reply.calls)))
            continue
        arguments = [names.get(id(a)) or to_literal(a, brief=True) for a in call.args]
        owner = f"{names.get(id(call.on), 'it')}." if call.on else ""
        text = f"{owner}{call.name if owner else sources.name(call.name)}({', '.join(arguments)})"
        if owner and call.name == "__len__":
            text = f"len({owner[:-1]})"
        name = kept.get(number) or (f"result_{number}" if isinstance(value, Handle) else None)
        if name and number < len(steps) + bool(suffix):
            if id(value) not in given:
                names[id(value)] = name + suffix
            text = f"{name}{suffix} = {text}"
        lines.append((step.order, text))
    return lines
