"""The three subcommands, and what to say when the program does not run to its end."""

import re
from collections.abc import Generator
from typing import Any

from grader import Answers, Script, Task, UsageError, call, fail
from test_suites.huffman.sample import samples
from test_suites.huffman_program import cases
from test_suites.huffman_program.rules import Rules

Result = dict[str, Any]

_FIELDS = {"status": int | None, "stderr": str, "output": bytes | None, "size": int}
_SIGNALS = {
    6: "it aborted",
    8: "an arithmetic fault, such as a division by zero",
    9: "it was killed",
    11: "a segmentation fault",
}
_STDERR_CHARS = 600
_RUN = "import os; os.system({0})"
_WRITE_AND_RUN = f"open('original.bin', 'wb').write({{1}})\n{_RUN}"
_ROW = re.compile(r"([0-9]{1,3})(?:\s+(\S+))?")


def require_success(command: str, result: Result, output: str = "") -> None:
    """Fails unless the command ended well and, if `output` names a file, wrote that."""
    status = _checked(result)["status"]
    if status is None:
        problem = "could not be started"
    elif status < 0:
        problem = f"crashed: {_SIGNALS.get(-status, f'signal {-status}')}"
    elif status:
        problem = f"ended with exit status {status}"
    elif output and result["output"] is None:
        problem = f"did not write {output}"
    else:
        return
    stderr = result["stderr"][-_STDERR_CHARS:]  # a traceback ends with its cause
    fail(
        f"`{command}` {problem}." + (f" Its standard error:\n{stderr}" if stderr else ""),
        expected="exit status 0" + (f", and the file {output}" if output else ""),
        actual=problem,
    )


def _checked(result: Result) -> Result:
    if not all(name in result and isinstance(result[name], kind) for name, kind in _FIELDS.items()):
        fail("The program's result cannot be read.")
    return result


def _require_tool(command: str, result: Result) -> None:
    """A missing compiler is the host's fault, and must not become the student's zero."""
    if _checked(result)["status"] is None and "/" not in (tool := command.split()[0]):
        raise UsageError(f"The sandbox cannot run {tool}: set `image` in assignment.toml.")


def _build(rules: Rules, fresh: bool = False) -> Script:
    if command := rules.build_command:
        result = yield call("build", command, returns=dict, fresh=fresh, shown=_RUN)
        _require_tool(command, result)
        if result["status"] != 0:
            errors = result["stderr"][:_STDERR_CHARS]  # a compiler begins with the cause
            fail(
                f"Your program does not compile. `{command}` said:\n{errors}",
                expected="no errors",
                actual="a compile error",
            )


def _run(name: str, command: str, data: object, fresh: bool = False) -> Generator[Any, Any, Result]:
    shown = _WRITE_AND_RUN if isinstance(data, bytes) else _RUN
    result: Result = yield call(name, command, data, returns=dict, fresh=fresh, shown=shown)
    _require_tool(command, result)
    return result


def _table(answers: Answers, data: bytes, rules: Rules) -> Script:
    yield from _build(rules)
    command = f"{rules.run_command} table original.bin"
    result = yield from _run("table", command, data)
    require_success(command, result)
    answers.printed = (result["output"] or b"").decode(errors="backslashreplace")
    answers.code = _read_table(answers.printed, cases.symbols(data, rules).keys())


def _read_table(printed: str, used: Any) -> dict[int, str]:
    """Blank lines are passed over, as are those that give an unused value no word."""
    code = {}
    for line in filter(None, map(str.strip, printed.split("\n"))):
        if not (row := _ROW.fullmatch(line)):
            problem = f"{line!a:.80} is not a byte value in decimal, a space and a word."
        elif int(row[1]) in code:
            problem = f"The value {row[1]} has more than one line."
        else:
            if row[2] or int(row[1]) in used:
                code[int(row[1])] = row[2] or ""
            continue
        fail(problem, expected="one line such as `97 010` for each value", actual=ascii(printed))
    return code


def _compress(answers: Answers, data: bytes, rules: Rules) -> Script:
    yield from _build(rules)
    command = f"{rules.run_command} compress original.bin compressed.bin"
    answers.compressed = result = yield from _run("compress", command, data)
    require_success(command, result, "compressed.bin")
    answers.size = result["size"]


def _expand(answers: Answers, data: bytes, rules: Rules) -> Script:
    yield from _compress(answers, data, rules)
    if not answers.compressed["output"]:
        size = f"{answers.size:,} bytes"
        fail("compressed.bin is too large to be passed on.", expected="a smaller file", actual=size)
    yield from _build(rules, fresh=True)
    command = f"{rules.run_command} expand compressed.bin restored.bin"
    result = yield from _run("expand", command, answers.compressed, fresh=True)
    require_success(command, result, "restored.bin")
    answers.restored = result["output"]


def _task(name: str, script: Any) -> Task:
    return Task(
        name,
        cases=cases.files,
        strategy=samples,
        arguments=lambda sample: (sample.text.encode("latin-1"),),
        examples=4,
        script=script,
    )


table = _task("table", _table)
compress = _task("compress", _compress)
expand = _task("expand", _expand)
