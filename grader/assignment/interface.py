"""Applies `submit`, `files`, `functions` and the adapters: what the student's things are called."""

from pathlib import Path
from typing import NamedTuple

from grader.assignment.adapters import Adapter
from grader.assignment.discovery import Definitions
from grader.assignment.introspection import arity, spelt_out
from grader.assignment.layers import Layer
from grader.assignment.pytest_checks.model import PytestCheck
from grader.core.errors import did_you_mean


class Interface(NamedTuple):
    adapters: list[Adapter]
    """The one nearest the student first."""
    functions: dict[str, str]
    called: set[str]


def merge_files(layers: list[Layer]) -> dict[str, str]:
    """From each file's first name to its last."""
    files: dict[str, str] = {}
    for layer in layers:
        if layer.config.submit:
            files = {name: name for name in layer.config.submit}
        known = {name: name for name in files} | {now: first for first, now in files.items()}
        for old, new in layer.config.files.items():
            if old not in known:
                hint = did_you_mean(old, known) or f" It has: {', '.join(files.values())}."
                hint = " The old name goes on the left." if new in known else hint
                raise layer.error("files", f"the assignment has no file {old!r} to rename.{hint}")
            if Path(new).suffix != Path(old).suffix:
                raise layer.error(
                    "files", f"{new!r} must end in {Path(old).suffix}, as {old!r} does."
                )
            files[known[old]] = new
        if len({name.casefold() for name in files.values()}) < len(files):
            raise layer.error("files", "two files would have the same name. Rename one of them.")
    if not files:
        hint = 'Write extends = "huffman-tuples", or name the file: submit = ["answer.py"].'
        raise layers[-1].error("submit", f"nothing is to be handed in. {hint}")
    return files


def merge_interface(
    layers: list[Layer], contents: Definitions, packages: tuple[str, ...]
) -> Interface:
    tasks = contents.tasks
    called: set[str] = set()
    for task in tasks.values():
        words = spelt_out(task)
        is_chain = bool(words & tasks.keys() - {task.name})
        called |= words if is_chain else {task.name, *words}
    for check in contents.checks:
        called |= check.uses if isinstance(check, PytestCheck) else set()
    counts = {name: count for name, task in tasks.items() if (count := arity(task)) is not None}
    interface = Interface([], {}, called)
    for layer in layers:
        if (layer.folder / "adapter.py").is_file():
            adapter = Adapter(layer.folder / "adapter.py")
            adapter.verify(called, packages)
            for name in sorted(adapter.functions.keys() & counts.keys()):
                adapter.verify_call(name, counts.pop(name))
            interface.adapters.insert(0, adapter)
            called |= adapter.uses
        for old, new in layer.config.functions.items():
            if old not in called:
                hint = _rename_hint(old, new, interface)
                raise layer.error("functions", f"no check calls {old!r}.{hint}")
        interface.functions.update(layer.config.functions)
    return interface


def _rename_hint(old: str, new: str, interface: Interface) -> str:
    for first, now in interface.functions.items():
        if now == old:
            return f" Rename it by its first name, {first!r}."
    if new in interface.called:
        return " The name that the checks use goes on the left."
    names = sorted(interface.called)
    return did_you_mean(old, names) or f" They call: {', '.join(names)}."
