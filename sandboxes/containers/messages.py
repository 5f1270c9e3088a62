"""What the grader and a warden send each other: a JSON header, then bytes that are not parsed."""

import json
import struct
from collections.abc import Callable
from typing import Any

_SIZES = struct.Struct("!II")
_MAX_HEADER, _MAX_BODY = 4 << 20, 1 << 30


def pack(header: dict[str, Any], body: bytes = b"") -> bytes:
    text = json.dumps(header).encode()
    return _SIZES.pack(len(text), len(body)) + text + body


def unpack(read: Callable[[int], bytes]) -> tuple[dict[str, Any], bytes]:
    """`read` gives as many bytes as it is asked for, unless the stream has ended."""

    def exactly(size: int) -> bytes:
        if len(data := read(size)) < size:
            raise EOFError
        return data

    header_size, body_size = _SIZES.unpack(exactly(_SIZES.size))
    if header_size > _MAX_HEADER or body_size > _MAX_BODY:
        raise ValueError("the stream is garbled")
    return json.loads(exactly(header_size)), exactly(body_size)
