"""Turn notebook cells into plain Python. Run as a script, from JSON to JSON.

Python's compiler can crash or run for long on hostile source, so it gets a process of its own.
Nothing is executed.
"""

import json
import re
import sys
import textwrap

_MOST_MAGICS = 100
_EFFORT = 200_000
"""Characters that may be compiled for one cell, which is compiled again after each magic."""
_TIMED = re.compile(r"(\s*)%time\s+(\S.*)")
_MAGIC = re.compile(
    r"\s*(?:[%!?]|[\w.]+\?\??\s*$|\w[\w, ]*=\s*[%!]|(?:pip3?|conda|cd|ls|cat|mkdir|run)\s+[^\s=(])"
)


def plain(cell: str) -> tuple[str, int]:
    """The cell without its magics, line for line, and the line of its syntax error or 0.

    Only a line that the compiler refuses is touched, so `% 8` in a long expression and `!` in a
    string stay as they are.
    """
    lines = textwrap.dedent(cell).split("\n")
    for _ in range(min(_MOST_MAGICS, 5 + _EFFORT // len(cell))):
        number = _error_line("\n".join(lines))
        if not 0 < number <= len(lines) or not _MAGIC.match(lines[number - 1]):
            break
        _neutralise(lines, number - 1)
    code = "\n".join(lines)
    return code, min(_error_line(code), len(lines))


def _neutralise(lines: list[str], index: int) -> None:
    line = lines[index]
    if timed := _TIMED.fullmatch(line):
        lines[index] = timed[1] + timed[2]
        return
    lines[index] = f"{line[: len(line) - len(line.lstrip())]}pass  # {line.lstrip()}"
    while lines[index].endswith("\\") and index + 1 < len(lines):
        index += 1
        lines[index] = f"# {lines[index]}"


def _error_line(code: str) -> int:
    try:
        compile(code, "cell", "exec", dont_inherit=True)
    except SyntaxError as error:
        return error.lineno or 1
    except (ValueError, RecursionError, MemoryError, OverflowError):
        return 1
    return 0


if __name__ == "__main__":
    json.dump([plain(cell) for cell in json.load(sys.stdin)], sys.stdout)
