"""Read one handed-in file as source code."""

import re
from dataclasses import dataclass, field

from grader.intake import limits, names, text
from grader.intake.files import File
from grader.intake.limits import Rejected

# What Jupyter's "export as script" makes of a magic or a shell line.
_EXPORTED_MAGIC = re.compile(
    r"^([ \t]*)(?=get_ipython\(\)\.(?:run_line_magic|magic|system)\(.*\)$)", re.MULTILINE
)
_DEFINITION = re.compile(r"^(?:def|class) ", re.MULTILINE)


@dataclass(frozen=True)
class Source:
    """Code that is ready to grade."""

    file: File
    text: str
    notes: tuple[str, ...] = ()
    written: dict[str, str] = field(default_factory=dict)
    """Other files that a notebook's cells would create."""


def read_source(file: File, name: str) -> Source:
    """The code of a source file or notebook, to be graded under `name`."""
    is_notebook = names.suffix(file.path) == names.NOTEBOOK
    code, notes = _decoded(file, limits.NOTEBOOK_BYTES if is_notebook else limits.FILE_BYTES)
    if is_notebook or (code.lstrip().startswith("{") and '"cell_type"' in code):
        return _from_notebook(file, code, name, notes)
    return _from_text(file, code, name, notes)


def read_helper(file: File) -> Source:
    """The code of a source file that goes beside the wanted one."""
    code, notes = _decoded(file, limits.FILE_BYTES)
    return _from_text(file, code, names.restored(file.path), notes)


def _decoded(file: File, limit: int) -> tuple[str, list[str]]:
    try:
        code, how = text.decode(file.read(limit))
    except text.NotText as kind:
        raise file.rejected(f"is {kind}, not source code") from kind
    return code, [f"{names.shown(file.path)} was read as {how}."] if how else []


def _from_text(file: File, code: str, name: str, notes: list[str]) -> Source:
    if name.endswith(".py"):
        code, magics = _EXPORTED_MAGIC.subn(r"\1pass  # ", text.declare_utf8(code))
        if magics:
            notes.append(f"The notebook magics in {names.shown(file.path)} were left out.")
    return Source(file, code, tuple(notes))


def _from_notebook(file: File, document: str, name: str, notes: list[str]) -> Source:
    from grader.intake.notebook import read_notebook

    notebook = read_notebook(file, document)
    written = {
        path: text.declare_utf8(code) if path.endswith(".py") else code
        for path, code in notebook.written.items()
    }
    is_python = name.endswith(".py")
    paths = [path for path in written if names.restored(path).lower() == name.lower()]
    if not paths and not (is_python and _DEFINITION.search(notebook.module)):
        paths = [path for path in written if names.suffix(path) == names.suffix(name)]
    label = names.shown(file.path)
    if len(paths) == 1:
        notes.append(
            f"{name} is what {label} writes with %%writefile {names.shown(paths[0])}. "
            "Line 1 is the line after that magic."
        )
        return Source(file, written.pop(paths[0]), tuple(notes), written)
    if paths:
        raise file.rejected(f"writes {names.format_list(paths)}, and any of them could be {name}")
    if not (is_python and notebook.module):
        raise Rejected(" ".join([f"{label} holds no code for {name}.", *notebook.notes]))
    return Source(file, notebook.module, (*notes, *notebook.notes), written)
