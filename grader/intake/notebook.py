"""Read a Jupyter notebook as a Python module and the files that its cells write."""

import json
import re
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from posixpath import normpath

from grader.intake import limits, names
from grader.intake.files import File

_SECONDS = 30
_MOST_CELLS = 2_000
_WRITE = re.compile(r"%%(?:writefile|file)[ \t]+(?P<append>(?:-a|--append)[ \t]+)?(?P<path>\S.*)")
_RUNS_AS_PYTHON = re.compile(r"%%(?:time|capture|prun)\b")
_FUTURE = re.compile(r"^from __future__ import [\w, ]+(?:#.*)?$", re.MULTILINE)


@dataclass
class Notebook:
    module: str = ""
    notes: list[str] = field(default_factory=list)
    """About `module`."""
    written: dict[str, str] = field(default_factory=dict)
    """What its `%%writefile` cells would create."""


def read_notebook(file: File, text: str) -> Notebook:
    notebook = Notebook()
    python: dict[int, str] = {}
    for number, cell in _code_cells(file, text).items():
        first, _, body = cell.lstrip().partition("\n")
        if write := _WRITE.match(first):
            path = normpath(write["path"].strip("'\" \t").replace("\\", "/"))
            if names.escapes(path):  # such as Colab's /content/huffman.py
                path = path.rpartition("/")[2]
            before = notebook.written.get(path, "") if write["append"] else ""
            notebook.written[path] = before + body.removesuffix("\n") + "\n"
        elif _RUNS_AS_PYTHON.match(first):
            python[number] = cell.replace("%%", "# %%", 1)
        elif first and not first.startswith("%%"):
            python[number] = cell
    if python:
        _join(notebook, file, python)
    return notebook


def _code_cells(file: File, text: str) -> dict[int, str]:
    """Code cells by their place among all cells, counted from 1."""
    try:
        document = json.loads(text)
        cells = document["cells"] if "cells" in document else document["worksheets"][0]["cells"]
        code = {
            number: "".join(cell.get("source") or cell.get("input") or "")
            for number, cell in enumerate(cells, 1)
            if cell["cell_type"] == "code"
        }
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise file.rejected("is damaged, or is not a Jupyter notebook") from error
    if len(code) > _MOST_CELLS or sum(map(len, code.values())) > limits.NOTEBOOK_CODE_BYTES:
        most = limits.megabytes(limits.NOTEBOOK_CODE_BYTES)
        raise file.rejected(f"goes past the limit of {most} of code or {_MOST_CELLS:,} cells")
    # JSON can spell half a surrogate pair, which UTF-8 cannot.
    return {
        number: re.sub(r"\r\n?", "\n", cell).encode(errors="replace").decode()
        for number, cell in code.items()
    }


def _join(notebook: Notebook, file: File, cells: dict[int, str]) -> None:
    name = names.shown(file.path)
    futures: set[str] = set()
    blocks: dict[int, str] = {}
    broken = []
    for number, (code, error_line) in zip(cells, _plain(file, list(cells.values())), strict=True):
        if error_line:
            broken.append(f"cell {number} (line {error_line})")
        else:
            futures.update(_FUTURE.findall(code))
            blocks[number] = _FUTURE.sub("", code).rstrip("\n")
    # Any cell may import from the future, but in a module that has to come first.
    lines = sorted(futures)
    starts = []
    for number, block in blocks.items():
        lines.append(f"# cell {number}")
        starts.append(f"cell {number} at line {len(lines) + 1}")
        lines += [*block.split("\n"), ""]
    notebook.module = "\n".join(lines)
    if starts:
        notebook.notes.append(
            f"The code cells of {name} were joined, without magics and shell lines. "
            f"Line numbers count through them: {', '.join(starts)}."
        )
    if broken:
        notebook.notes.append(
            f"Left out of {name} for a syntax error: {names.format_list(broken)}."
        )


def _plain(file: File, cells: list[str]) -> list[tuple[str, int]]:
    script = Path(__file__).with_name("cells.py")
    try:
        done = subprocess.run(
            [sys.executable, "-I", "-S", "-W", "ignore", script],
            input=json.dumps(cells).encode(),
            capture_output=True,
            timeout=_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError as error:
        raise file.rejected("holds code that is too complex to read") from error
    return [(code, line) for code, line in json.loads(done.stdout)]
