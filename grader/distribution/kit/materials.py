"""The hand-out and the starter, with the names that the course gave to files and functions."""

import re
from collections.abc import Iterator
from pathlib import Path

from grader.assignment.file_io import read_text
from grader.assignment.layers import Layer
from grader.assignment.model import Assignment
from grader.distribution.packing.files import Files
from grader.intake.names import is_junk

HANDOUT = "handout.md"
_PICTURE = re.compile(r"!\[[^\]]*\]\((?:\./)?([\w-][\w./-]*\.(?:png|jpe?g|gif|svg|webp))[ )]")


def materials(assignment: Assignment) -> Files:
    """A file to hand in that the starter lacks is given out empty."""
    files = dict.fromkeys(assignment.required_files, b"")
    if starter := assignment.find_file("starter"):
        later = _after(assignment, starter)
        for path in sorted(starter.rglob("*")):
            parts = path.relative_to(starter).parts
            if path.is_file() and not any(map(is_junk, parts)):
                name = "/".join(parts)
                content = path.read_bytes()
                if name.endswith(".py"):
                    content = _renamed(read_text(path), later).encode()
                for layer in later:
                    name = layer.config.files.get(name, name)
                files[assignment.files.get(name, name)] = content
    if handout := assignment.find_file(HANDOUT):
        text = _renamed(read_text(handout), _after(assignment, handout))
        files[HANDOUT] = text.encode()
        for name in _PICTURE.findall(text):
            if ".." not in name and (handout.parent / name).is_file():
                files[name] = (handout.parent / name).read_bytes()
    return files


def outdated(assignment: Assignment) -> Iterator[str]:
    """A warning for each inherited file that the course's settings may have made untrue."""
    for name, keys in (HANDOUT, {"points", "rules", "tasks", "limits"}), ("starter", {"submit"}):
        if not (path := assignment.find_file(name)):
            yield f"The assignment has no {name}."
            continue
        changes: set[str] = set()
        for layer in _after(assignment, path):
            changes |= keys & layer.config.model_fields_set
            if (layer.folder / "adapter.py").is_file() or "." in str(layer.config.functions):
                changes.add("the interface")
        if changes:
            yield (
                f"{name} is inherited, but the course changes {', '.join(sorted(changes))}. "
                f"Read the kit's copy, or put your own in {assignment.folder}."
            )


def _after(assignment: Assignment, path: Path) -> tuple[Layer, ...]:
    """The layers that come after the one that holds this file."""
    folders = [layer.folder for layer in assignment.layers]
    return assignment.layers[folders.index(path.parent) + 1 :]


def _renamed(text: str, layers: tuple[Layer, ...]) -> str:
    """Functions are renamed only where they are code: `compress` is also an English word."""
    files: dict[str, str] = {}
    functions: dict[str, str] = {}
    for layer in layers:
        files = {old: layer.config.files.get(new, new) for old, new in files.items()}
        files |= layer.config.files
        functions |= {old: new for old, new in layer.config.functions.items() if "." not in new}
    patterns = [rf"\b{re.escape(name)}\b" for name in files]
    for name in map(re.escape, functions):
        patterns += [rf"\b{name}(?=\()", rf"(?<=`){name}(?=`)", rf"(?<=^class ){name}\b"]
    if not patterns:
        return text
    names = files | functions
    return re.sub("|".join(patterns), lambda match: names[match[0]], text, flags=re.MULTILINE)
