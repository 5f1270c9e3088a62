"""Runs in the sandbox: packs the student's key into bytes, which only a sandbox ever unpacks."""

import io
import pickle
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import cloudpickle

_FRAMES_TO_PACK = 10_000
_MOST_BYTES = 1 << 20


def encode(student: Any, text: str) -> Any:
    """The bits and the packed key, or in its place the reason why it cannot be packed."""
    answer = student.encode(text)
    if not (isinstance(answer, (tuple, list)) and len(answer) == 2):
        return answer
    bits, key = answer
    try:
        with _room_to_recurse():
            packed = zlib.compress(_pickled(key), 1)
    except Exception as error:
        return bits, f"{type(error).__name__}: {error}"
    return bits, packed if len(packed) <= _MOST_BYTES else "it is larger than 1 MB"


def decode(student: Any, bits: str, packed: bytes, times: int = 1) -> Any:
    """Each of the `times` is given the same key object. The last answer counts."""
    with _room_to_recurse():
        key = cloudpickle.loads(zlib.decompress(packed))
    for _ in range(times - 1):
        student.decode(bits, key)
    return student.decode(bits, key)


def _pickled(key: object) -> bytes:
    try:
        return bytes(cloudpickle.dumps(key))
    except pickle.PicklingError as error:
        if not isinstance(error.__cause__, RecursionError):
            raise
    # From Python 3.12 on, C code has a depth limit that cannot be raised. Python code has not.
    file = io.BytesIO()
    quick = cloudpickle.Pickler(file)
    slow: Any = pickle._Pickler(file, quick.proto)
    slow.reducer_override, slow.dispatch_table = quick.reducer_override, quick.dispatch_table
    slow.dump(key)
    return file.getvalue()


@contextmanager
def _room_to_recurse() -> Iterator[None]:
    """Pickling takes several frames for each link, and nodes may be linked in one long chain."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, _FRAMES_TO_PACK))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
