"""A process that carries out orders, so that its death or its hanging is not its parent's."""

import logging
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.process import BaseProcess
from typing import Self, TypeVar, cast

from grader.core.errors import UsageError
from grader.core.processes import end_with_parent
from grader.service.errors import RetryableError
from grader.service.logs import configure_logs

if sys.platform == "win32":
    from multiprocessing.connection import PipeConnection as Connection
else:
    from multiprocessing.connection import Connection

_Answer = TypeVar("_Answer")
_SECRETS = ("GRADER_DATABASE_URL", "PGPASSWORD", "GRADER_GITHUB_TOKEN", "GRADER_GITLAB_TOKEN")


class Child:
    """Started when it is first needed, and again after it has died. For one thread at a time."""

    def __init__(self) -> None:
        self._running: tuple[BaseProcess, Connection] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def ask(self, order: Callable[[], _Answer], seconds: float) -> _Answer:
        """Call a picklable object there. Raises its UsageError, or RetryableError for all else."""
        if self._running and not self._running[0].is_alive():
            self.close()
        _, pipe = self._running = self._running or _start()
        try:
            pipe.send(order)
            if not pipe.poll(seconds):
                self.close(patience=0)
                raise RetryableError(f"The grader took more than {seconds:g} s.")
            answer = pipe.recv()
        except (EOFError, OSError):
            self.close()
            raise RetryableError("The grader's process died.") from None
        if isinstance(answer, Exception):
            raise answer
        return cast(_Answer, answer)

    def close(self, patience: float = 5) -> None:
        if self._running:
            (process, pipe), self._running = self._running, None
            pipe.close()
            process.join(patience)
            process.kill()
            process.join()


def _start() -> tuple[BaseProcess, Connection]:
    # Never forked: the parent has threads, and connections to the database.
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs,))
    process.start()
    theirs.close()
    return process, ours


def _serve(pipe: Connection) -> None:
    from grader.service.work.orders import close_graders

    # A stop sent to the whole group is for the parent, which lets the job in hand finish.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: None)
    end_with_parent()
    configure_logs()
    for name in _SECRETS:
        os.environ.pop(name, None)
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send(_outcome(pipe.recv()))
    close_graders()


def _outcome(order: Callable[[], object]) -> object:
    try:
        return order()
    except UsageError as error:
        return UsageError(str(error))
    except Exception as error:
        # Its text could quote a hidden case, so that goes to the log alone.
        logging.getLogger(__name__).exception("An order failed")
        return RetryableError(f"The grader failed with {type(error).__name__}; see its log.")
