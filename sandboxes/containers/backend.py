"""Gives each submission a container, and starts and removes containers in the background."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache, partial

from ..interface import Environment, Exchange, Link, SandboxError, Session, Stop
from . import engine, images
from .container import Container, sweep


class Docker:
    """An `interface.Sandbox`."""

    name = "docker"

    def __init__(self, environment: Environment) -> None:
        self._api = engine.connect()
        self._background = ThreadPoolExecutor(2, "docker")
        self._image_for = cache(partial(images.image_for, self._api))
        self._taken = 0
        self._next: tuple[Environment, Future[Container]] | None = None
        try:
            self._prepare(environment).result()  # so that any fault shows now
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
        self._drop_next()
        self._background.shutdown()
        self._api.close()

    def _prepare(self, environment: Environment) -> Future[Container]:
        if not self._next or self._next[0] != environment:
            self._drop_next()
            image = self._image_for(environment)
            starting = self._background.submit(Container, self._api, image, environment)
            self._next = environment, starting
        return self._next[1]

    def _take(self, environment: Environment) -> Container:
        starting, self._next = self._prepare(environment), None
        self._taken += 1
        if self._taken > 1:  # a single `check` would only wait for a container that it never uses
            self._prepare(environment)
        try:
            return starting.result()
        except SandboxError:
            self._image_for.cache_clear()  # the image may have been pruned
            self._drop_next()
            raise

    def _discard(self, container: Container) -> None:
        self._background.submit(container.remove)

    def _drop_next(self) -> None:
        if self._next:
            (_, starting), self._next = self._next, None
            with contextlib.suppress(SandboxError):
                self._discard(starting.result())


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
        try:
            self._containers[-1].ask(order)
        except SandboxError:
            # One that was kept ready may have been stopped while it waited.
            self._containers.append(self._take())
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
