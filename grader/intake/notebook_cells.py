"""Turn notebook cells into plain Python. This runs as a script that reads and writes JSON.

Python's compiler can crash or take a long time on hostile code, so it runs in its own process.
The cells are compiled, but never executed.
"""

import json
import re
import sys
import textwrap

_MAX_MAGICS = 100
_COMPILE_BUDGET = 200_000
"""The number of characters to compile for one cell. It is compiled again after each magic."""
_TIMED = re.compile(r"(\s*)%time\s+(\S.*)")
_MAGIC = re.compile(
    r"\s*(?:[%!?]|[\w.]+\?\??\s*$|\w[\w, ]*=\s*[%!]|(?:pip3?|conda|cd|ls|cat|mkdir|run)\s+[^\s=(])"
)


def remove_magics(cell: str) -> tuple[str, int]:
    """Return the cell without its magics, and the line of its syntax error (0 if it has none).

    Line numbers stay the same. A line is changed only if the compiler rejects it, so `% 8` in a
    long expression and `!` in a string are kept.
    """
    lines = textwrap.dedent(cell).split("\n")
    for _ in range(min(_MAX_MAGICS, 5 + _COMPILE_BUDGET // len(cell))):
        number = _find_error_line("\n".join(lines))
        if not 0 < number <= len(lines) or not _MAGIC.match(lines[number - 1]):
            break
        _disable_magic(lines, number - 1)
    code = "\n".join(lines)
    return code, min(_find_error_line(code), len(lines))


def _disable_magic(lines: list[str], index: int) -> None:
    line = lines[index]
    if timed := _TIMED.fullmatch(line):
        lines[index] = timed[1] + timed[2]
        return
    magic = line.lstrip()
    lines[index] = f"{line.removesuffix(magic)}pass  # {magic}"
    while lines[index].endswith("\\") and index + 1 < len(lines):
        index += 1
        lines[index] = f"# {lines[index]}"


def _find_error_line(code: str) -> int:
    try:
        compile(code, "cell", "exec", dont_inherit=True)
    except SyntaxError as error:
        return error.lineno or 1
    except (ValueError, RecursionError, MemoryError, OverflowError):
        return 1
    return 0


if __name__ == "__main__":
    json.dump([remove_magics(cell) for cell in json.load(sys.stdin)], sys.stdout)
