"""The format of the messages between the grader and a container agent.

A message has two sizes, a JSON header, and a body of bytes that is not parsed here.
"""

import json
import struct
from collections.abc import Callable
from typing import Any

_SIZES = struct.Struct("!II")
_MAX_HEADER_BYTES = 4 << 20
_MAX_BODY_BYTES = 1 << 30


def pack(header: dict[str, Any], body: bytes = b"") -> bytes:
    """Encode one message."""
    encoded_header = json.dumps(header).encode()
    return _SIZES.pack(len(encoded_header), len(body)) + encoded_header + body


def unpack(read: Callable[[int], bytes]) -> tuple[dict[str, Any], bytes]:
    """Read one message, and return its header and body.

    `read` must return as many bytes as it is asked for, unless the stream has ended.
    """

    def read_exactly(size: int) -> bytes:
        data = read(size)
        if len(data) < size:
            raise EOFError
        return data

    header_size, body_size = _SIZES.unpack(read_exactly(_SIZES.size))
    if header_size > _MAX_HEADER_BYTES or body_size > _MAX_BODY_BYTES:
        raise ValueError("A message is too large to be valid.")
    return json.loads(read_exactly(header_size)), read_exactly(body_size)
