"""Turn what students hand in into submissions."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from grader.errors import UsageError
from grader.submission import Receipt, Submission

__all__ = ["Download", "Entry", "find_submissions", "read_submission", "read_upload"]


def read_submission(path: Path, wanted: Sequence[str], id: str | None = None) -> Submission:
    """Read a file or folder."""
    if not path.exists():
        raise UsageError(f"{path} does not exist.")
    if path.is_file():
        return read_upload(path.name, path.read_bytes(), wanted, id)
    id = id or path.resolve().name
    files = {p.name: p.read_bytes() for p in sorted(path.iterdir()) if p.is_file()}
    if missing := [name for name in wanted if name not in files]:
        return Submission(id, notes=(f"{missing[0]} was not handed in.",), rejected=True)
    return Submission(id, files)


def read_upload(name: str, data: bytes, wanted: Sequence[str], id: str | None = None) -> Submission:
    """Read an uploaded file."""
    return Submission(id or Path(name).stem, {wanted[0]: data})


@dataclass(frozen=True)
class Entry:
    """One submission of a class, not yet read."""

    receipt: Receipt
    path: Path

    def read(self, wanted: Sequence[str]) -> Submission:
        return read_submission(self.path, wanted, self.receipt.id)


@dataclass(frozen=True)
class Download:
    """A class's submissions, sorted by id, and notes on what belongs to nobody."""

    entries: tuple[Entry, ...]
    notes: tuple[str, ...]


@contextmanager
def find_submissions(source: Path) -> Iterator[Download]:
    """List a class. Entries can be read until the context ends."""
    if not source.is_dir():
        raise UsageError(f"{source} is not a folder.")
    yield Download(tuple(Entry(Receipt(p.stem), p) for p in sorted(source.iterdir())), ())
