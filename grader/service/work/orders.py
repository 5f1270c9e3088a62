"""What a child process can be asked to do. Only here is an assignment's code loaded."""

import io
import stat
import tempfile
import zipfile
from collections import OrderedDict
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from grader.core.submission import Submission
from grader.distribution.remote.bundle import compute_checksum
from grader.service.work.unpack import load_bundle
from sandboxes.choose import SandboxName

if TYPE_CHECKING:
    from grader.engine.grading import Grader

_GRADERS_KEPT = 4
_graders: "OrderedDict[tuple[str, int, SandboxName], Grader]" = OrderedDict()


@dataclass(frozen=True)
class Code:
    """A bundle, as the database holds it."""

    id: str
    built_in: str
    content: bytes


@dataclass(frozen=True)
class Description:
    title: str
    max_score: Decimal
    wanted: tuple[str, ...]
    seed: int
    checksum: str


@dataclass(frozen=True)
class Describe:
    code: Code

    def __call__(self) -> Description:
        found = load_bundle(self.code.id, self.code.built_in, self.code.content)
        return Description(
            found.title, found.max_score, found.required_files, found.seed, compute_checksum(found)
        )


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes

    def read(self, id: str, wanted: tuple[str, ...]) -> Submission:
        from grader.intake.read import read_upload

        return read_upload(self.name, self.content, wanted, id)


@dataclass(frozen=True)
class Commit:
    """A zip that `git archive` made without compression, so its size is known."""

    content: bytes

    def read(self, id: str, wanted: tuple[str, ...]) -> Submission:
        """As a clone is read: there, the file at the top wins over any other of its name."""
        from grader.intake import limits
        from grader.intake.read import read_submission

        with (
            tempfile.TemporaryDirectory() as folder,
            zipfile.ZipFile(io.BytesIO(self.content)) as z,
        ):
            files = [f for f in z.infolist() if stat.S_IFMT(f.external_attr >> 16) != stat.S_IFLNK]
            if len(files) > limits.ARCHIVE_ENTRIES:
                return Ready.rejection("The commit holds too many files.").read(id, wanted)
            z.extractall(folder, files)
            return read_submission(Path(folder), wanted, id)


@dataclass(frozen=True)
class Ready:
    """A submission that has been read already."""

    submission: Submission

    @classmethod
    def rejection(cls, cause: str) -> "Ready":
        return cls(Submission("", notes=(cause,), rejected=True))

    def read(self, id: str, wanted: tuple[str, ...]) -> Submission:
        return replace(self.submission, id=id)


@dataclass(frozen=True)
class Grade:
    """Gives the staff's copy of the report, as JSON."""

    code: Code
    seed: int
    sandbox: SandboxName
    assignment: str
    submission: str
    work: Upload | Commit | Ready

    def __call__(self) -> str:
        grader = self._grader()
        report = grader.grade(self.work.read(self.submission, grader.assignment.required_files))
        return report.model_copy(update={"assignment": self.assignment}).model_dump_json()

    def _grader(self) -> "Grader":
        from grader.engine.grading import Grader

        key = self.code.id, self.seed, self.sandbox
        if key not in _graders:
            assignment = load_bundle(self.code.id, self.code.built_in, self.code.content)
            _graders[key] = Grader(assignment, self.sandbox, self.seed)
        _graders.move_to_end(key)
        if len(_graders) > _GRADERS_KEPT:
            _graders.popitem(last=False)[1].close()
        return _graders[key]


def close_graders() -> None:
    while _graders:
        _graders.popitem()[1].close()
