"""The guest's two file descriptors: requests arrive on one, and replies leave on the other."""

from collections.abc import Iterator
from os import read, write

_CHUNK_BYTES = 1 << 15
"""The host is woken after this many bytes of replies, which is far less than the pipe holds."""


class Channel:
    """Reads requests and writes replies.

    Each reply is written immediately, so that the host can tell which call hung or crashed. But
    waking the host for each reply would cost more than the calls do. So with `send_wakeups`, the
    host does not wait on the reply pipe. The request descriptor is then a socket, and the guest
    sends one byte back on it when there are enough replies to read.
    """

    def __init__(self, request_fd: int, reply_fd: int, send_wakeups: bool) -> None:
        self._request_fd = request_fd
        self._reply_fd = reply_fd
        self._send_wakeups = send_wakeups
        self._bytes_since_wakeup = 0

    def read_batches(self) -> Iterator[list[bytes]]:
        """Yield each batch of complete requests as it arrives, until the host disconnects."""
        chunks = []
        while chunk := read(self._request_fd, 2 * _CHUNK_BYTES):
            chunks.append(chunk)
            if b"\n" in chunk:
                *lines, incomplete_line = b"".join(chunks).split(b"\n")
                chunks = [incomplete_line]
                yield lines
                self._wake_host()

    def send(self, data: bytes) -> None:
        """Write to the reply pipe, and wake the host before the pipe can fill up."""
        sent = write(self._reply_fd, data[:_CHUNK_BYTES])
        while sent < len(data):
            self._wake_host()
            sent += write(self._reply_fd, data[sent : sent + _CHUNK_BYTES])
        self._bytes_since_wakeup += sent
        if self._bytes_since_wakeup >= _CHUNK_BYTES:
            self._wake_host()

    def _wake_host(self) -> None:
        self._bytes_since_wakeup = 0
        if self._send_wakeups:
            write(self._request_fd, b"!")
