"""Runs in the sandbox: builds the student's program and runs it as a command, with no shell."""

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

_MOST_BYTES = 1_100_000
_MOST_PACKED = 2_500_000
_MOST_STDERR = 1 << 16


def build(student: Any, command: str) -> dict[str, Any]:
    return _build(command)


def table(student: Any, command: str, data: bytes) -> dict[str, Any]:
    """The command's last word names its input file."""
    with TemporaryFile(dir=".") as printed:
        result = _run_on(shlex.split(command), data, writes=False, stdout=printed)
        printed.seek(0)
        return result | {"output": printed.read(_MOST_BYTES)}


def compress(student: Any, command: str, data: bytes) -> dict[str, Any]:
    """The file comes back packed, so that even one that spells out its bits reaches `expand`."""
    result = _run_on(shlex.split(command), data)
    if result["output"] is not None:
        packed = zlib.compress(result["output"], 1)
        result["output"] = packed if len(packed) <= _MOST_PACKED else b""
    return result


def expand(student: Any, command: str, compressed: dict[str, Any]) -> dict[str, Any]:
    result = _run_on(shlex.split(command), zlib.decompress(compressed["output"]))
    return result | {"output": result["output"] and result["output"][:_MOST_BYTES]}


@cache
def _build(command: str) -> dict[str, Any]:
    return _run(shlex.split(command))


def _run_on(
    words: list[str], data: bytes, writes: bool = True, stdout: Any = None
) -> dict[str, Any]:
    """Run a command that ends in IN, or IN OUT, and remove whatever it leaves in the folder."""
    files = [Path(name) for name in words[-1 - writes :]]
    for file in files:
        _remove(file)  # the submission may hold files of these names, from the student's own runs
    before = set(Path().iterdir())
    files[0].write_bytes(data)
    try:
        result = _run(words, stdout)
        if writes and files[1].is_file():
            result |= {"output": files[1].read_bytes(), "size": files[1].stat().st_size}
        return result
    finally:
        for path in set(Path().iterdir()) - before:
            _remove(path)


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def _run(words: list[str], stdout: Any = None) -> dict[str, Any]:
    """The status is None if the command could not be started."""
    result = {"status": None, "stderr": "", "output": None, "size": 0}
    program = sys.executable if words[0] in ("python", "python3") else words[0]
    try:
        process = subprocess.Popen(
            [program, *words[1:]], stdin=subprocess.PIPE, stdout=stdout, stderr=subprocess.PIPE
        )
    except OSError as error:
        return result | {"stderr": error.strerror or ""}
    with process:
        assert process.stdin
        assert process.stderr
        process.stdin.close()
        head, tail = process.stderr.read(_MOST_STDERR), b""
        while more := process.stderr.read(_MOST_STDERR):
            tail = (tail + more)[-_MOST_STDERR:]
    return result | {"status": process.returncode, "stderr": _steady(head + tail)}


def _steady(stderr: bytes) -> str:
    """Its two ends, without what differs between runs: folders, addresses and temporary names."""
    text = stderr.decode(errors="backslashreplace").replace(f"{Path.cwd()}{os.sep}", "")
    text = re.sub(r" at 0x[0-9a-f]+|\bcc\w{6}(?=\.o\b)", "", text).strip()
    return text if len(text) <= 2000 else f"{text[:1000]}\n...\n{text[-1000:]}"
