"""Steers a test with @given: seeds it, notes its first loss, and bounds the shrinking."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import hypothesis
from hypothesis import Phase, settings
from hypothesis.errors import UnsatisfiedAssumption

from grader.assignment.generate import GiveUp
from grader.assignment.pytest_checks.session import HYPOTHESIS_SETTINGS
from grader.engine.pytest_checks.connection import Line
from grader.engine.pytest_checks.judge import FAILURES, Loss, find_loss

MAX_SHRINK_EXAMPLES = 200
MAX_SHRINK_REQUESTS = 5_000


class _Lost(Exception):
    pass


class Examples:
    """One run of one test."""

    def __init__(self, line: Line, shrink: bool) -> None:
        self._line, self._shrink = line, shrink
        self._attempts = self._last_request = 0
        self.losses: list[Loss] = []
        """The first, which decides the score, and then the smallest found."""
        self.error: Exception | None = None
        """The test's own fault."""

    def run(self, test: Any, seed: int, call: Callable[[], object]) -> None:
        """`call` has pytest call the test."""
        inner = test.hypothesis.inner_test
        test.hypothesis.inner_test = wraps(inner)(lambda *a, **k: self._attempt(inner, a, k))
        hypothesis.seed(seed)(test)
        # A second @settings is refused, so this does what Hypothesis's own pytest plug-in does.
        ours: dict[str, Any] = HYPOTHESIS_SETTINGS | {
            "phases": [*HYPOTHESIS_SETTINGS["phases"], Phase.shrink]
        }
        test._hypothesis_internal_use_settings = settings(
            test._hypothesis_internal_use_settings, **ours
        )
        self._line.end_fixtures()
        self._line.between_examples = True
        try:
            call()
        except (GiveUp, Exception):
            if not (self.losses or self.error):
                raise
        finally:
            test.hypothesis.inner_test = inner
            self._line.between_examples = False
        if self.error:
            raise self.error

    def _attempt(self, inner: Any, args: Any, kwargs: Any) -> object:
        line = self._line
        self._attempts += bool(self.losses)
        if self.losses and (
            self._attempts > MAX_SHRINK_EXAMPLES or line.requests > self._last_request
        ):
            raise GiveUp
        line.between_examples = False
        try:
            result = inner(*args, **kwargs)
            self._note(find_loss(None, line))
            return result
        except (_Lost, UnsatisfiedAssumption):
            raise
        except FAILURES as error:
            self._note(find_loss(error, line))
            if not self.losses:
                self.error = error if isinstance(error, Exception) else line.fatal
            raise GiveUp from None
        finally:
            line.end_example()
            line.between_examples = True

    def _note(self, loss: Loss | None) -> None:
        if loss is None:
            return
        if not self.losses:
            self.losses, self._last_request = [loss], self._line.requests + MAX_SHRINK_REQUESTS
        elif loss.size <= self.losses[-1].size and not self._line.halt:
            self.losses[1:] = [loss]
        raise _Lost if self._shrink and not self._line.halt else GiveUp
