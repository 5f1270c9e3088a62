"""Write the calls behind a failure as Python that the student can paste."""

import builtins
from collections import Counter
from keyword import iskeyword
from typing import Any

from grader.assignment.check_api.script import Call
from grader.assignment.check_api.values import map_leaves, to_literal
from grader.engine.records import CallRecord, CheckFailure
from grader.engine.source_index import SourceIndex
from sandboxes.guest.wire import Handle

MAX_EARLIER_CASES = 9
MAX_TEST_LINES = 40
"""The limit for a pytest test, whose loops can make any number of calls. Scripts are not cut."""
_SPECIAL_METHODS = {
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
_STATEMENT_METHODS = ("__delitem__", "__setitem__")
"""These are written as statements, so their results cannot be assigned."""
_OPTIONAL_METHODS = ("__bool__", "__contains__", "__len__")
"""Python tries these methods, and uses another way if an object does not have them."""


def write_calls(failure: CheckFailure, sources: SourceIndex) -> str:
    """Return the calls in the order in which they ran, with variables for reused results."""
    earlier_cases = failure.earlier_cases[-MAX_EARLIER_CASES:]
    # A result that the failing case calls `bits` is called `bits1` in the first earlier case.
    calls = [(record, "") for record in failure.calls]
    for number, records in enumerate(earlier_cases, 1):
        calls += [(record, str(number)) for record in records]
    calls.sort(key=lambda pair: pair[0].order)

    lines = []
    if omitted := len(failure.earlier_cases) - len(earlier_cases):
        lines.append(f"# after {omitted} other calls")
    script_names = {record.result_name + suffix for record, suffix in calls if record.result_name}
    writer = _CallWriter(sources, script_names)
    previous_process = None
    for index, (record, suffix) in enumerate(calls):
        is_last = index == len(calls) - 1
        text = writer.write(record, suffix, is_last, is_cause=record is failure.cause)
        if not text:
            continue
        is_in_message = is_last and failure.ends_in_new_process
        if previous_process not in (None, record.process) and not is_in_message:
            lines.append("# in another process:")
        previous_process = record.process
        lines += text.split("\n")
    extra = len(lines) - MAX_TEST_LINES
    if failure.case is None and extra > 1:
        half = MAX_TEST_LINES // 2
        lines[half:-half] = [f"# ... {extra:,} more calls ..."]
    return "\n".join(lines)


class _CallWriter:
    """Writes one call after another, and remembers the variables that hold their results."""

    def __init__(self, sources: SourceIndex, script_names: set[str]) -> None:
        self._sources = sources
        self._reserved_names = script_names | sources.graded_names
        self._object_names: dict[tuple[int, int], str] = {}
        """Expressions for objects in the sandbox, by process and handle number."""
        self._value_names: dict[tuple[str, int], str] = {}
        """Variables for the plain data that scripts stored, by case suffix and `id`."""
        self._literals: set[tuple[str, int]] = set()
        self._variable_counts: Counter[str] = Counter()

    def write(self, record: CallRecord, suffix: str, is_last: bool, *, is_cause: bool) -> str:
        """Return Python for one call, or an empty string if the student need not see the call."""
        call, reply = record.call, record.reply
        if call.shown:
            return call.shown.format(*(to_literal(argument, brief=True) for argument in call.args))
        if reply.calls:  # an adapter made the real calls, so show those
            text = "\n".join(reply.calls)
        else:
            text = self._write_expression(call, record.process, suffix)
        if call.reads_attribute and isinstance(reply.value, Handle):
            self._object_names[record.process, reply.value.number] = text
            return ""
        if reply.raised and not is_cause:
            if call.name in _OPTIONAL_METHODS and not reply.raised.frames:
                return ""
            if call.name == "__next__" and reply.raised.kinds[0] == "StopIteration":
                return f"# {self._write_value(call.on, record.process)} has no more items"
        if is_last or call.name in _STATEMENT_METHODS:
            return text  # the last call has no assignment, so that Python shows its value
        variable = self._name_result(record, suffix)
        if not variable:
            return text
        *first_lines, last_line = text.split("\n")
        return "\n".join([*first_lines, f"{variable} = {last_line}"])

    def _write_expression(self, call: Call, process: int, suffix: str) -> str:
        owner = self._write_value(call.on, process) if call.on else ""
        target = f"{owner}.{call.name}" if owner else self._sources.student_name(call.name)
        if call.reads_attribute:
            return target
        arguments = []
        for value in call.args:
            variable = self._value_names.get((suffix, id(value)))
            if not variable:
                self._literals.add((suffix, id(value)))
            arguments.append(variable or self._write_value(value, process))
        for keyword, value in (call.kwargs or {}).items():
            arguments.append(f"{keyword}={self._write_value(value, process)}")
        joined = ", ".join(arguments)
        if owner and call.name in _SPECIAL_METHODS:
            return _SPECIAL_METHODS[call.name].format(owner, *arguments, rest=joined)
        return f"{target}({joined})"

    def _write_value(self, value: object, process: int) -> str:
        def rename(leaf: object) -> object:
            if not isinstance(leaf, Handle):
                return leaf
            name = self._object_names.get((process, leaf.number), leaf.text)
            return Handle(leaf.number, leaf.type_name, name)

        return to_literal(map_leaves(value, rename), brief=True)

    def _name_result(self, record: CallRecord, suffix: str) -> str:
        """Choose a variable for the call's result. Return an empty string if it needs none."""
        reply = record.reply
        handles = _find_handles(reply.value)
        # After an adapter, the stored value is not what the student's own function returned.
        if record.result_name and not reply.calls:
            variable = record.result_name + suffix
            # Python shares short strings, so a result can be the same object as an input.
            if (suffix, id(reply.value)) not in self._literals:
                self._value_names[suffix, id(reply.value)] = variable
        elif handles:
            variable = self._make_variable(reply.value)
        else:
            return ""
        for number, subscripts in handles:
            self._object_names[record.process, number] = variable + subscripts
        return variable

    def _make_variable(self, value: object) -> str:
        """Return `heap` for the first Heap object, `heap_2` for the second, and so on."""
        class_name = value.type_name if isinstance(value, Handle) else ""
        name = class_name.lower()
        is_reserved = name == class_name or iskeyword(name) or hasattr(builtins, name)
        if is_reserved or not name.isidentifier():
            name = "result"
        while True:
            self._variable_counts[name] += 1
            count = self._variable_counts[name]
            variable = name if count == 1 else f"{name}_{count}"
            if variable not in self._reserved_names:
                return variable


def _find_handles(value: Any) -> list[tuple[int, str]]:
    """Return the number of each sandbox object in a value, and the subscripts that reach it."""
    if isinstance(value, Handle):
        return [(value.number, "")]
    if not isinstance(value, (dict, list, tuple)):
        return []
    handles = []
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        handles += [(number, f"[{key!a}]{inner}") for number, inner in _find_handles(item)]
    return handles
