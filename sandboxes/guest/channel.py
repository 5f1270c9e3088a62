"""The guest's two descriptors: requests come in on one, and replies go out on the other."""

from collections.abc import Iterator
from os import read, write

_PIECE = 1 << 15
"""Bytes between two rings: far less than the reply pipe holds."""


class Channel:
    """Each reply is written at once, so that the host can tell which call hung or crashed.

    To be woken for each would cost the host more than the calls do. With `bell`, the request
    descriptor is a socket, and a byte sent back on it says that replies are worth fetching.
    """

    def __init__(self, requests: int, replies: int, bell: bool) -> None:
        self._requests, self._replies, self._bell = requests, replies, bell
        self._unannounced = 0

    def batches(self) -> Iterator[list[bytes]]:
        """The requests that have come so far, again and again until the host hangs up."""
        parts = []
        while chunk := read(self._requests, 2 * _PIECE):
            parts.append(chunk)
            if b"\n" in chunk:
                *lines, rest = b"".join(parts).split(b"\n")
                parts = [rest]
                yield lines
                self._ring()

    def send(self, data: bytes) -> None:
        sent = write(self._replies, data[:_PIECE])
        while sent < len(data):
            self._ring()
            sent += write(self._replies, data[sent : sent + _PIECE])
        self._unannounced += sent
        if self._unannounced >= _PIECE:
            self._ring()

    def _ring(self) -> None:
        self._unannounced = 0
        if self._bell:
            write(self._requests, b"!")
