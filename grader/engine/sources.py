"""Points into the student's files: lines, definitions, and which functions use which."""

from collections.abc import Collection
from functools import cached_property

from grader.assignment.model import Assignment
from grader.core.report import Frame
from grader.core.submission import Submission
from sandboxes.client import Launcher
from sandboxes.replies import Outline, Raised


class Sources:
    """The guest names files and lines; their text comes from the submission itself."""

    def __init__(self, submission: Submission, assignment: Assignment, launcher: Launcher) -> None:
        self._submission, self._assignment, self._launcher = submission, assignment, launcher

    @cached_property
    def outline(self) -> Outline:
        return self._launcher.outline(sorted(self._assignment.called_names))

    @property
    def graded_names(self) -> set[str]:
        """The student's names for what the assignment asks for."""
        return {self.name(name) for name in self._assignment.called_names}

    def name(self, name: str) -> str:
        """What the student calls the function that the checks call `name`."""
        return self._assignment.functions.get(name, name)

    def frame(self, file: str, line: int, function: str = "") -> Frame | None:
        """None for a file that is not the student's."""
        if file not in self._submission.files:
            return None
        lines = self._submission.files[file].split(b"\n", line)
        source = lines[line - 1].decode(errors="replace").strip() if 0 < line <= len(lines) else ""
        shown = self._submission.origins.get(file, file)
        return Frame(file=shown, line=line, function=function, source=source[:200])

    def frames(self, raised: Raised) -> tuple[Frame, ...]:
        return tuple(frame for place in raised.frames if (frame := self.frame(*place)))

    def definition(self, name: str) -> Frame | None:
        """Where the student's function begins. `name` is the checks' name, or the student's."""
        real = next(iter(self.outline.behind.get(name, [])), name)
        found = self.outline.definitions.get(real)
        return self.frame(found.file, found.line, real) if found else None

    def relies_on(self, names: Collection[str], other: str) -> bool:
        """Whether one of these graded functions is, or leads to, the other graded function."""
        behind, definitions = self.outline.behind, self.outline.definitions
        reached = {real for name in names for real in behind.get(name, [])}
        pending = list(reached)
        while pending:
            found = definitions.get(pending.pop())
            pending += (new := set(found.uses if found else ()) - reached)
            reached |= new
        return other in names or bool(behind.get(other) and reached.issuperset(behind[other]))


def place(frame: Frame) -> str:
    return f"{frame.file}, line {frame.line}"
