"""What an output folder says about its last finished run, and who may write to it."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from grader.core.errors import UsageError
from grader.core.storage import PARTIAL_SUFFIX, write_atomically

FORMAT = 1
_FILE = ".batch.json"


class ScoreChange(NamedTuple):
    """A raw score that differs from the last finished run's."""

    id: str
    before: Decimal | None
    after: Decimal | None


class RunManifest:
    """The raw scores of the last run that finished. An interrupted run does not touch them."""

    def __init__(self, out: Path, assignment: str, options: Sequence[str]) -> None:
        """`options` are those of this run that name a file of staff's."""
        self._path, self._assignment, self._options = out / _FILE, assignment, options
        self.dropped: list[str] = []
        """The last run's options that this one lacks."""
        self._scores: dict[str, Decimal | None] = {}
        try:
            stored = json.loads(self._path.read_bytes())
            if stored["format"] > FORMAT:
                raise UsageError(f"{out} was written by a newer huffman-grader.")
            if stored["assignment"] != assignment:
                raise UsageError(
                    f"{out} holds the grades of {stored['assignment']}, and they would be "
                    f"overwritten by those of {assignment}. Choose another folder."
                )
            self._scores = {id: s and Decimal(s) for id, s in stored["scores"].items()}
            self.dropped = [option for option in stored["options"] if option not in options]
        except (FileNotFoundError, ValueError, LookupError, TypeError, ArithmeticError):
            pass  # no grade depends on it

    def score_changes(self, scores: Mapping[str, Decimal | None]) -> list[ScoreChange]:
        pairs = (ScoreChange(id, before, scores.get(id)) for id, before in self._scores.items())
        return [move for move in pairs if move.before != move.after]

    def record(self, scores: Mapping[str, Decimal | None]) -> None:
        texts = {id: None if score is None else str(score) for id, score in scores.items()}
        content = {"format": FORMAT, "assignment": self._assignment, "scores": texts}
        write_atomically(self._path, json.dumps(content | {"options": self._options}))


@contextmanager
def claim(out: Path) -> Iterator[None]:
    """Keep other batches out of the folder, and clear away what a killed one left half written."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        lock = FileLock(out / ".batch.lock")
        lock.acquire(timeout=3)  # a killed batch's workers take a moment to go
    except Timeout:
        raise UsageError(f"Another batch is writing to {out}.") from None
    except OSError as error:
        raise UsageError(f"Cannot write to the folder {out}: {error.strerror}.") from error
    try:
        for folder in (out, out / "reports", out / "feedback"):
            for partial in folder.glob(f".*{PARTIAL_SUFFIX}"):
                partial.unlink(missing_ok=True)
        yield
    finally:
        lock.release()
