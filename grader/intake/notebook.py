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

_TIMEOUT_SECONDS = 30
_WRITEFILE = re.compile(
    r"%%(?:writefile|file)[ \t]+(?P<append>(?:-a|--append)[ \t]+)?(?P<path>\S.*)"
)
_RUNS_AS_PYTHON = re.compile(r"%%(?:time|capture|prun)\b")
_FUTURE = re.compile(r"^from __future__ import [\w, ]+(?:#.*)?$", re.MULTILINE)


@dataclass
class Notebook:
    """The code in a notebook."""

    module: str = ""
    """The Python cells, joined into one module."""
    notes: list[str] = field(default_factory=list)
    """Notes for the student about how `module` was made."""
    written: dict[str, str] = field(default_factory=dict)
    """The files that the `%%writefile` cells would create."""


def read_notebook(file: File, text: str) -> Notebook:
    """Parse a notebook's JSON text. Raise IntakeError if it is damaged or too large."""
    notebook = Notebook()
    python: dict[int, str] = {}
    for number, cell in _parse_code_cells(file, text).items():
        first, _, body = cell.lstrip().partition("\n")
        if write := _WRITEFILE.match(first):
            path = normpath(write["path"].strip("'\" \t").replace("\\", "/"))
            if names.escapes_root(path):  # For example, Colab's /content/huffman.py.
                path = path.rpartition("/")[2]
            before = notebook.written.get(path, "") if write["append"] else ""
            notebook.written[path] = before + body.removesuffix("\n") + "\n"
        elif _RUNS_AS_PYTHON.match(first):
            python[number] = cell.replace("%%", "# %%", 1)
        elif first and not first.startswith("%%"):
            python[number] = cell
    if python:
        _join_cells(notebook, file, python)
    return notebook


def _parse_code_cells(file: File, text: str) -> dict[int, str]:
    """Return the code cells by number. Cells of all kinds are numbered, starting from 1."""
    try:
        document = json.loads(text)
        cells = document["cells"] if "cells" in document else document["worksheets"][0]["cells"]
        code = {
            number: "".join(cell.get("source") or cell.get("input") or "")
            for number, cell in enumerate(cells, 1)
            if cell["cell_type"] == "code"
        }
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise file.make_error("is damaged, or it is not a Jupyter notebook") from error
    size = sum(map(len, code.values()))
    if len(code) > limits.NOTEBOOK_CELLS or size > limits.NOTEBOOK_CODE_BYTES:
        raise file.make_error(
            f"is too large. The limit is {limits.NOTEBOOK_CELLS:,} code cells and "
            f"{limits.format_megabytes(limits.NOTEBOOK_CODE_BYTES)} of code"
        )
    # JSON can contain half of a surrogate pair, which UTF-8 cannot encode.
    return {
        number: re.sub(r"\r\n?", "\n", cell).encode(errors="replace").decode()
        for number, cell in code.items()
    }


def _join_cells(notebook: Notebook, file: File, cells: dict[int, str]) -> None:
    name = names.format_path(file.path)
    futures: set[str] = set()
    blocks: dict[int, str] = {}
    broken = []
    converted = _convert_cells(file, list(cells.values()))
    for number, (code, error_line) in zip(cells, converted, strict=True):
        if error_line:
            broken.append(f"cell {number} (line {error_line})")
        else:
            futures.update(_FUTURE.findall(code))
            blocks[number] = _FUTURE.sub("", code).rstrip("\n")
    # Any cell may import from __future__, but in a module those imports must come first.
    lines = sorted(futures)
    starts = []
    for number, block in blocks.items():
        lines.append(f"# cell {number}")
        starts.append(f"cell {number} at line {len(lines) + 1}")
        lines += [*block.split("\n"), ""]
    notebook.module = "\n".join(lines)
    if starts:
        notebook.notes.append(
            f"The grader joined the code cells of {name} into one file, without the % and ! "
            f"commands. Line numbers refer to that file, which has {', '.join(starts)}."
        )
    if broken:
        notebook.notes.append(
            f"The grader left out each cell of {name} that has a syntax error: "
            f"{names.format_list(broken)}."
        )


def _convert_cells(file: File, cells: list[str]) -> list[tuple[str, int]]:
    """Run `notebook_cells.remove_magics` on each cell, in a separate process."""
    script = Path(__file__).with_name("notebook_cells.py")
    try:
        process = subprocess.run(
            [sys.executable, "-I", "-S", "-W", "ignore", script],
            input=json.dumps(cells).encode(),
            capture_output=True,
            timeout=_TIMEOUT_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError as error:
        raise file.make_error("contains code that is too complex for the grader to read") from error
    return [(code, line) for code, line in json.loads(process.stdout)]
