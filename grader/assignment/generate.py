"""Run Hypothesis on a task's strategy, to generate values or to shrink one of them."""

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


class StopShrinking(BaseException):
    """Stops Hypothesis at once. It would treat an ordinary Exception as another failure."""


class _StillFails(Exception):
    """Tells Hypothesis that the value it tried also fails."""


def generate_values(strategy: Any, examples: int, seed: int) -> list[Any]:
    """Generate values. The same arguments give the same values on every machine."""
    values: list[Any] = []
    _run_hypothesis(strategy, examples, seed, values.append, [Phase.generate])
    return values


def shrink(
    strategy: Any,
    examples: int,
    seed: int,
    is_start: Callable[[Any], bool],
    fails: Callable[[Any], bool],
) -> None:
    """Call `fails` with smaller and smaller values, starting from one that was generated before.

    Hypothesis cannot be given a value to start from. So this generates the same values again,
    until `is_start` accepts one.
    """
    steps = 0

    def attempt(value: Any) -> None:
        nonlocal steps
        if not steps and not is_start(value):
            return
        steps += 1
        if steps > MAX_SHRINK_STEPS:
            raise StopShrinking
        if fails(value):
            raise _StillFails
        if steps == 1:  # the starting value did not fail this time
            raise StopShrinking

    with suppress(_StillFails, StopShrinking):
        _run_hypothesis(strategy, examples, seed, attempt, [Phase.generate, Phase.shrink])


def _run_hypothesis(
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
    """Make the values that Hypothesis generates independent of which modules are imported.

    Hypothesis uses constants from every imported module outside site-packages, so a checkout and
    an installed wheel would generate different cases. No setting turns that off. So this function
    patches Hypothesis's internals, which is one reason why its version is pinned.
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
