"""Sentences for what can go wrong with a call or an import, in a first-year student's terms."""

import re

from sandboxes.interface import Limits, Stop
from sandboxes.replies import LoadNote, Raised

_PYTHON_2_SOURCE = re.compile(
    r"""\bprint\s+[^\s(=]|\bexec\s+["']|\bexcept\s+[\w.]+\s*,\s*\w+\s*:|\braise\s+\w+\s*,"""
    r"""|<>|`[^`]+`|\b\d+L\b|\bur["']|\blambda\s*\(|\b0\d+\b"""
)
_PYTHON_2_NAMES = {
    "xrange": "range",
    "raw_input": "input",
    "unicode": "str",
    "basestring": "str",
    "unichr": "chr",
    "long": "int",
    "cmp": "a key function",
    "reduce": "functools.reduce",
    "iteritems": "items",
    "itervalues": "values",
    "iterkeys": "keys",
    "has_key": "the `in` operator",
    "maxint": "math.inf",
}
_SIGNALS = {
    6: "it aborted",
    8: "an arithmetic fault",
    9: "it was killed",
    11: "a segmentation fault",
}
_SIGNATURE = re.compile(r"\(\) (takes|missing|got) ")


def stopped(stop: Stop, limits: Limits, seconds: float) -> str:
    """Completes a sentence that begins with the function or the statement."""
    match stop.kind:
        case "time" | "memory":
            return (
                f"did not finish within the limits of {seconds:g} s of CPU time and "
                f"{limits.memory_mb} MB of memory. Is there a loop that never ends, or a value "
                "that keeps growing?"
            )
        case "total":
            return (
                f"is too slow: its calls together passed the limit of {limits.total_seconds:g} s."
            )
        case "blocked":
            return (
                f"did not finish: it slept or waited past the time limit of "
                f"{limits.blocked_seconds:g} s."
            )
        case "disk":
            return f"wrote more than the limit of {limits.scratch_mb} MB to files."
        case "processes":
            return "started more threads or processes than are allowed."
        case "exit":
            return f"ended the whole process, with exit code {stop.code}, and so never returned."
        case "signal":
            return f"crashed the process: {_SIGNALS.get(stop.code, f'signal {stop.code}')}."
        case _:
            return "sent back too much data, or wrote to the grader's own channel."


def limit_reached(stop: Stop) -> str | None:
    """Which of the two limits that `stopped` names together it was, this time."""
    return {"time": "It ran out of time.", "memory": "It ran out of memory."}.get(stop.kind)


def is_signature_error(raised: Raised) -> bool:
    """Whether the call failed before the student's function began."""
    return (
        raised.kinds[0] == "TypeError"
        and not raised.frames
        and bool(_SIGNATURE.search(raised.message))
    )


def exception_hint(raised: Raised) -> str:
    """A sentence to append, or nothing."""
    kind = raised.kinds[0]
    names = re.findall(r"'(\w+)'", raised.message)
    if kind in ("NameError", "AttributeError", "TypeError"):
        for name in (name for name in names if name in _PYTHON_2_NAMES):
            return f" {name} belongs to Python 2. In Python 3, use {_PYTHON_2_NAMES[name]}."
    if kind == "ModuleNotFoundError":
        return (
            " Only your own files, the standard library and the allowed packages can be imported."
        )
    return {
        "NotImplementedError": " It is not written yet.",
        "RecursionError": " About 1,000 calls can be nested. Does the depth grow with the input?",
        "EOFError": " Nobody is at the keyboard: take input from the arguments, not from input().",
        "SystemExit": " Return a value instead of ending the program.",
        "NameError": ' Code under `if __name__ == "__main__":` does not run when it is graded.',
    }.get(kind, "")


def syntax_error(raised: Raised, place: str, source: str) -> str:
    if "Missing parentheses" in raised.message or _PYTHON_2_SOURCE.search(source):
        return f"Syntax error in {place}: this looks like Python 2, and the grader runs Python 3."
    return (
        f"Syntax error in {place}: {raised.message}. None of the file can run until it is mended."
    )


def load_note(note: LoadNote, place: str, limits: Limits) -> str:
    guard = 'Code that is only for running the file belongs under `if __name__ == "__main__":`.'
    if note.stop:
        what = stopped(note.stop, limits, 2 * limits.call_seconds)
    elif note.kind == "raised" and note.raised:
        what = f"raised {str(note.raised).rstrip('.')}."
        if "ImportError" in note.raised.kinds or "SyntaxError" in note.raised.kinds:
            guard = exception_hint(note.raised).lstrip()
    else:
        what = {"exit": "ends the program.", "argv": "reads sys.argv."}.get(
            note.kind, "calls input()."
        )
    return (
        f"{place}: this top-level statement {what} The rest of the file was loaded. {guard}".strip()
    )
