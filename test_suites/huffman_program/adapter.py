"""Build the student's program and run it as a command, without a shell. This runs in the sandbox.

Each public function returns a dict with these keys:

- `status`: the exit status. It is negative for a signal, and None if the command did not start.
- `stderr`: the start and the end of the standard error.
- `output`: what `table` printed, or the contents of the output file. None if there is no such file.
- `size`: the size of the output file in bytes.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import zlib
from functools import cache
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

_MAX_OUTPUT_BYTES = 1_100_000
_MAX_DEFLATED_BYTES = 2_500_000
_STDERR_CHUNK_BYTES = 1 << 16
_STDERR_END_CHARS = 1000


def build(student: Any, command: str) -> dict[str, Any]:
    """Run the build command, unless this process has already run it."""
    return _build(command)


def table(student: Any, command: str, data: bytes) -> dict[str, Any]:
    """Run a command that ends with the name of its input file, and capture what it prints."""
    with TemporaryFile(dir=".") as printed:
        result = _run_on_file(shlex.split(command), data, has_output_file=False, stdout=printed)
        printed.seek(0)
        return result | {"output": printed.read(_MAX_OUTPUT_BYTES)}


def compress(student: Any, command: str, data: bytes) -> dict[str, Any]:
    """Run the compress command, and return its output file deflated with zlib.

    Deflating lets a large file reach `expand`, such as one that uses a byte for each bit. If the
    file is still too large, `output` is empty.
    """
    result = _run_on_file(shlex.split(command), data)
    if result["output"] is not None:
        deflated = zlib.compress(result["output"], 1)
        result["output"] = deflated if len(deflated) <= _MAX_DEFLATED_BYTES else b""
    return result


def expand(student: Any, command: str, compressed: dict[str, Any]) -> dict[str, Any]:
    """Run the expand command on the file that `compress` returned."""
    result = _run_on_file(shlex.split(command), zlib.decompress(compressed["output"]))
    if result["output"] is not None:
        result["output"] = result["output"][:_MAX_OUTPUT_BYTES]
    return result


@cache
def _build(command: str) -> dict[str, Any]:
    return _run(shlex.split(command))


def _run_on_file(
    argv: list[str], data: bytes, has_output_file: bool = True, stdout: Any = None
) -> dict[str, Any]:
    """Run a command that ends with IN or with IN OUT, and then remove the files that it created."""
    paths = [Path(name) for name in (argv[-2:] if has_output_file else argv[-1:])]
    for path in paths:
        _remove(path)  # the student's own runs may have left files with these names
    before = set(Path().iterdir())
    paths[0].write_bytes(data)
    try:
        result = _run(argv, stdout)
        if has_output_file and paths[1].is_file():
            result |= {"output": paths[1].read_bytes(), "size": paths[1].stat().st_size}
        return result
    finally:
        for path in set(Path().iterdir()) - before:
            _remove(path)


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def _run(argv: list[str], stdout: Any = None) -> dict[str, Any]:
    """Run a command with an empty standard input, and keep a bounded part of its standard error."""
    result = {"status": None, "stderr": "", "output": None, "size": 0}
    program = sys.executable if argv[0] in ("python", "python3") else argv[0]
    try:
        process = subprocess.Popen(
            [program, *argv[1:]], stdin=subprocess.PIPE, stdout=stdout, stderr=subprocess.PIPE
        )
    except OSError as error:
        return result | {"stderr": error.strerror or ""}
    with process:
        assert process.stdin
        assert process.stderr
        process.stdin.close()
        head, tail = process.stderr.read(_STDERR_CHUNK_BYTES), b""
        while chunk := process.stderr.read(_STDERR_CHUNK_BYTES):
            tail = (tail + chunk)[-_STDERR_CHUNK_BYTES:]
    return result | {"status": process.returncode, "stderr": _normalise_stderr(head + tail)}


def _normalise_stderr(stderr: bytes) -> str:
    """Shorten the text, and remove what changes between runs, so that reports are reproducible.

    That is the working folder, memory addresses, and the names of gcc's temporary files.
    """
    text = stderr.decode(errors="backslashreplace").replace(f"{Path.cwd()}{os.sep}", "")
    text = re.sub(r" at 0x[0-9a-f]+|\bcc\w{6}(?=\.o\b)", "", text).strip()
    if len(text) <= 2 * _STDERR_END_CHARS:
        return text
    return f"{text[:_STDERR_END_CHARS]}\n...\n{text[-_STDERR_END_CHARS:]}"
