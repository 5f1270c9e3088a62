"""The only place where the engine runs Hypothesis: to draw values, and to shrink one of them."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity, given, settings
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.internal.conjecture import providers

from grader.core.storage import cache_folder

MAX_SHRINK_STEPS = 600
_LOCK = threading.RLock()


class GiveUp(BaseException):
    """Ends a shrink at once. Hypothesis would take an Exception for one more failure."""


class _StillFails(Exception):
    pass


def draw(strategy: Any, examples: int, seed: int) -> list[Any]:
    """The same values for the same arguments, on any machine."""
    values: list[Any] = []
    _run(strategy, examples, seed, values.append, [Phase.generate])
    return values


def shrink(
    strategy: Any,
    examples: int,
    seed: int,
    is_start: Callable[[Any], bool],
    fails: Callable[[Any], bool],
) -> None:
    """Draw the same values up to the one that `is_start`, then offer `fails` ever smaller ones."""
    steps = 0

    def attempt(value: Any) -> None:
        nonlocal steps
        if not steps and not is_start(value):
            return
        if (steps := steps + 1) > MAX_SHRINK_STEPS:
            raise GiveUp
        if fails(value):
            raise _StillFails
        if steps == 1:
            raise GiveUp

    with suppress(_StillFails, GiveUp):
        _run(strategy, examples, seed, attempt, [Phase.generate, Phase.shrink])


def _run(
    strategy: Any, examples: int, seed: int, use: Callable[[Any], None], phases: list[Phase]
) -> None:
    @hypothesis.seed(seed)
    @settings(
        max_examples=examples,
        phases=phases,
        database=None,
        deadline=None,
        derandomize=False,
        backend="hypothesis",
        verbosity=Verbosity.quiet,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    @given(strategy)
    def test(value: Any) -> None:
        use(value)

    with reproducible_hypothesis():
        test()


@contextmanager
def reproducible_hypothesis() -> Iterator[None]:
    """Keep what Hypothesis draws from depending on which modules happen to be imported.

    It mixes in constants from every imported module outside site-packages, so a checkout and an
    installed wheel would draw different cases. No setting turns that off: this is our one use of
    its internals, and one reason why its version is pinned.
    """
    with _LOCK:
        set_hypothesis_home_dir(cache_folder() / "hypothesis")
        find_constants = providers._get_local_constants
        providers._get_local_constants = providers.Constants  # type: ignore[attr-defined]
        providers.CONSTANTS_CACHE.cache.clear()
        try:
            yield
        finally:
            providers._get_local_constants = find_constants
            providers.CONSTANTS_CACHE.cache.clear()
