"""Keeps corpora in the user's cache folder. Drawing one takes seconds; reading it, milliseconds.

A file is a checksum line, then a line per case: its group and flags, its arguments and the model's
answer, between tabs. It is only a cache: one that is missing or damaged is made again.
"""

import hashlib
import json
import time
from contextlib import suppress
from pathlib import Path

from grader.assignment.corpus.build import build_corpus
from grader.assignment.corpus.case import Corpus, StoredCase
from grader.assignment.model import Assignment
from grader.core.storage import cache_folder, write_atomically

_FORMAT = 1
_KEEP_SECONDS = 30 * 24 * 3600


def load_corpus(assignment: Assignment, seed: int) -> Corpus:
    """The stored corpus, made and stored first if need be."""
    key = hashlib.sha256(f"{_FORMAT} {assignment.fingerprint} {seed}".encode()).hexdigest()
    path = cache_folder() / "corpora" / key[:32]
    with suppress(OSError):
        checksum, _, body = path.read_bytes().partition(b"\n")
        if checksum == _checksum(body):
            return _parse(body)
    body = _serialise(build_corpus(assignment, seed))
    with suppress(OSError):  # a read-only home only costs time
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_atomically(path, _checksum(body) + b"\n" + body)
        _prune(path.parent)
    return _parse(body)


def _checksum(body: bytes) -> bytes:
    return hashlib.sha256(body).hexdigest().encode()


def _serialise(corpus: Corpus) -> bytes:
    return b"\n".join(
        b"\t".join(
            (
                json.dumps([name, c.answer_passes, c.label, c.large, c.generated]).encode(),
                c.arguments,
                c.answer,
            )
        )
        for name, cases in corpus.items()
        for c in cases
    )


def _parse(body: bytes) -> Corpus:
    corpus: Corpus = {}
    rows = [line.split(b"\t") for line in body.splitlines()]
    heads = json.loads(b"[" + b",".join(row[0] for row in rows) + b"]")
    for (name, *flags), (_, arguments, answer) in zip(heads, rows, strict=True):
        corpus.setdefault(name, []).append(StoredCase(arguments, answer, *flags))
    return corpus


def _prune(folder: Path) -> None:
    for path in folder.iterdir():
        if time.time() - path.stat().st_mtime > _KEEP_SECONDS:
            path.unlink(missing_ok=True)
