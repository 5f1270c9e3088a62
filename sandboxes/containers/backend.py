"""Gives each submission a container, and starts and removes containers in the background."""

import contextlib
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache, partial

from ..interface import Environment, Exchange, Link, SandboxError, Session, Stop
from . import engine, images
from .container import Container, sweep

_AHEAD = 2
"""Containers that are starting or ready. One takes longer to start than a submission to grade."""


class Docker:
    """An `interface.Sandbox`."""

    name = "docker"

    def __init__(self, environment: Environment) -> None:
        self._api = engine.connect()
        self._background = ThreadPoolExecutor(_AHEAD + 1, "docker")
        self._image_for = cache(partial(images.image_for, self._api))
        self._taken = 0
        self._environment = environment
        self._ahead: deque[Future[Container]] = deque()
        try:
            self._prepare(1)
            self._ahead[0].result()  # so that any fault shows now
        except BaseException:
            self.close()
            raise
        self._background.submit(sweep, self._api)

    @contextlib.contextmanager
    def session(self, environment: Environment) -> Iterator[Session]:
        session = _Session(partial(self._take, environment), self._discard)
        try:
            yield session
        finally:
            session.close()

    def close(self) -> None:
        self._drop_ahead()
        self._background.shutdown()
        self._api.close()

    def _prepare(self, count: int) -> None:
        while len(self._ahead) < count:
            start = partial(Container, self._api, self._image_for(self._environment))
            self._ahead.append(self._background.submit(start, self._environment))

    def _take(self, environment: Environment) -> Container:
        if environment != self._environment:
            self._drop_ahead()
            self._environment = environment
        # None is started ahead at first: a single `check` would only wait for it to go again.
        self._prepare(1 + min(self._taken, _AHEAD))
        self._taken += 1
        try:
            return self._ahead.popleft().result()
        except SandboxError:
            self._image_for.cache_clear()  # the image may have been pruned
            self._drop_ahead()
            raise

    def _discard(self, container: Container) -> None:
        self._background.submit(container.remove)

    def _drop_ahead(self) -> None:
        while self._ahead:
            with contextlib.suppress(SandboxError):
                self._discard(self._ahead.popleft().result())


class _Session:
    """Its guests share a container if that can keep them apart. If not, each gets its own."""

    def __init__(self, take: Callable[[], Container], discard: Callable[[Container], None]) -> None:
        self._take, self._discard = take, discard
        self._containers = [take()]
        self._spawned = 0

    def spawn(self, capture: bool) -> Link:
        self._spawned += 1
        if self._spawned > 1 and not (self._containers and self._containers[-1].separates):
            self._containers.append(self._take())
        order = {"spawn": self._spawned, "capture": capture}
        for _ in range(_AHEAD):
            with contextlib.suppress(SandboxError):
                self._containers[-1].ask(order)
                break
            # Those that were kept ready may have been stopped while they waited.
            self._containers.append(self._take())
        else:
            self._containers[-1].ask(order)
        return _Link(self._containers[-1], self._spawned, self._release)

    def _release(self, container: Container, number: int) -> None:
        if container not in self._containers:
            return
        if container.separates:
            with contextlib.suppress(SandboxError):
                container.tell({"close": number})
        else:
            self._containers.remove(container)
            self._discard(container)

    def close(self) -> None:
        while self._containers:
            self._discard(self._containers.pop())


class _Link:
    def __init__(
        self, container: Container, number: int, release: Callable[[Container, int], None]
    ) -> None:
        self._container, self._number, self._release = container, number, release
        self._closed = False

    def exchange(self, requests: bytes, seconds: Sequence[float]) -> Exchange:
        order = {"exchange": self._number, "seconds": list(seconds)}
        answer, body = self._container.ask(order, requests)
        stop = answer["stop"] and Stop(**answer["stop"])
        return Exchange(body[: answer["at"]], stop, body[answer["at"] :])

    def close(self) -> None:
        if not self._closed:
            self._closed = True
            self._release(self._container, self._number)
