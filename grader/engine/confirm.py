"""Turns a failure seen in bulk into the smallest one that happens again in a fresh process.

Nothing here can change a score. It only chooses what to show.
"""

from collections.abc import Sequence
from typing import NamedTuple

from grader.assignment.check_api.task import Check
from grader.assignment.corpus.build import CaseMaker
from grader.assignment.corpus.case import StoredCase
from grader.engine.task_checks.judge import Miss, find_miss
from grader.engine.task_checks.observe import Observation, Observer
from sandboxes.client import Launcher, LoadError

MAX_SEQUENCE_TRIALS = 30
MAX_SHRINK_TRIALS = 150
_STOPPED_PACE = 0.2
"""A call that used up its time need not do so again in full, to show that it is slow by itself."""


class Confirmed(NamedTuple):
    miss: Miss
    earlier: list[Observation]
    """Other cases without which it does not fail."""
    repeats: bool = True


class Confirmer:
    """For one task. Checks that fail on the same case share the fresh runs."""

    def __init__(self, launcher: Launcher, rules: object, seed: int) -> None:
        self._launcher, self._rules, self._seed = launcher, rules, seed
        self._replays: dict[tuple[object, ...], list[Observation]] = {}
        self._shrunk: dict[StoredCase, StoredCase] = {}

    def confirm(
        self, check: Check, miss: Miss, batch: Sequence[StoredCase], maker: CaseMaker
    ) -> Confirmed:
        """`batch` is every case that the process was given when the check failed."""
        try:
            return self._confirm(check, miss, batch, maker)
        except LoadError:  # the files loaded before, so loading them is a matter of chance
            return Confirmed(miss, [], repeats=False)

    def _confirm(
        self, check: Check, miss: Miss, batch: Sequence[StoredCase], maker: CaseMaker
    ) -> Confirmed:
        case = miss.seen.case
        if miss.seen.stop and miss.seen.stop.kind == "total":
            return Confirmed(miss, [])
        pace = _STOPPED_PACE if miss.seen.stop else 1
        if alone := self._replay(check, [case], 0, pace):
            if case.generated and not miss.seen.stop:
                if case not in self._shrunk:
                    self._shrunk[case] = self._shrink(check, case, maker)
                return self._replay(check, [self._shrunk[case]], 0, pace) or alone
            return alone
        return self._find_sequence(check, case, list(batch), pace) or Confirmed(miss, [], False)

    def _replay(
        self, check: Check, cases: list[StoredCase], target: int, pace: float, explain: bool = True
    ) -> Confirmed | None:
        key = (*cases, pace, explain)
        if key not in self._replays:
            with Observer(self._launcher, check.task, self._rules, explain, pace) as observer:
                self._replays[key] = observer.observe(cases)
        observations = self._replays[key]
        miss = find_miss(check, observations[target], self._rules)
        return miss and Confirmed(miss, [seen for seen in observations if seen is not miss.seen])

    def _find_sequence(
        self, check: Check, case: StoredCase, batch: list[StoredCase], pace: float
    ) -> Confirmed | None:
        """Few other cases that, in the same process, make this one fail."""
        place = batch.index(case)
        # Scripts run in step, so a later case's first call comes before this one's second.
        others = [i for i in range(len(batch) if check.task.script else place) if i != place]

        def fails_with(chosen: list[int], explain: bool = False) -> Confirmed | None:
            order = sorted([*chosen, place])
            return self._replay(check, [batch[i] for i in order], order.index(place), pace, explain)

        if not others:
            return None
        for single in dict.fromkeys([*others[:1], *others[max(place - 1, 0) : place + 1]]):
            if found := fails_with([single], explain=True):
                return found
        # Kept state tends to grow, and each call with it, so try the first few before them all.
        count = 4
        while not fails_with(others[:count]):
            if count >= len(others):
                return None
            count *= 4
        others = others[:count]
        size, trials = len(others) // 2, 0
        while size and trials < MAX_SEQUENCE_TRIALS:
            start = 0
            while start < len(others) and trials < MAX_SEQUENCE_TRIALS:
                trials += 1
                fewer = others[:start] + others[start + size :]
                if fewer and fails_with(fewer):
                    others = fewer
                else:
                    start += size
            size = min(size, len(others)) // 2
        return fails_with(others, explain=True)

    def _shrink(self, check: Check, case: StoredCase, maker: CaseMaker) -> StoredCase:
        from grader.assignment import generate as draw

        best = case
        verdicts = {case.arguments: True}

        def is_start(value: object) -> bool:
            candidate = maker.from_drawn(value)
            return candidate is not None and candidate.arguments == case.arguments

        def fails(value: object) -> bool:
            nonlocal best
            if (candidate := maker.from_drawn(value)) is None:
                return False
            if candidate.arguments not in verdicts:
                (seen,) = observer.observe([maker.answered(candidate)])
                if seen.stop or len(verdicts) > MAX_SHRINK_TRIALS:
                    raise draw.GiveUp
                verdicts[candidate.arguments] = bool(find_miss(check, seen, self._rules))
                if verdicts[candidate.arguments] and candidate.size <= best.size:
                    best = seen.case
            return verdicts[candidate.arguments]

        with Observer(self._launcher, check.task, self._rules) as observer:
            draw.shrink(maker.strategy(), maker.source.examples, self._seed, is_start, fails)
        return best
