"""The sample assignment in samples/doubling, and answers to it."""

import secrets
from pathlib import Path

from grader.core.archive import make_zip
from tests.service.servers import wait_until

DOUBLING = Path(__file__).parent / "samples" / "doubling"
HIDDEN_INPUT = "987654321"

# These score 10, 6 and 0 points.
CORRECT = b"def double(n):\n    return 2 * n\n"
PARTLY_CORRECT = b"def double(n):\n    return 2 * n % 1000\n"
WRONG = b"def double(n):\n    return 0\n"


def doubling_zip(replacements=None):
    """Return the assignment as a zip. `replacements` maps file names to new contents."""
    files = {path.name: path.read_bytes() for path in sorted(DOUBLING.glob("*.*"))}
    files |= replacements or {}
    return make_zip((f"doubling/{name}", content) for name, content in files.items())


def answer_with_command(command):
    """Return an answer that makes the check run one of the commands in its checks.py."""
    return f"def double(n):\n    return {command!r}\n".encode()


class Gate:
    """Blocks the worker while it grades `answer`, until the gate is opened."""

    def __init__(self, folder):
        self._open_file = folder / f"gate-{secrets.token_hex(4)}"
        self._reached_file = self._open_file.with_suffix(".reached")
        self.answer = answer_with_command(f"wait for {self._open_file}")

    def wait_for_worker(self):
        wait_until(self._reached_file.exists)
        self._reached_file.unlink()

    def open(self):
        self._open_file.touch()

    def close(self):
        self._open_file.unlink()
        self._reached_file.unlink()
