"""The state machine whose runs, against a model, become the stored cases of HuffmanHeap."""

from bisect import insort

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule

from test_suites.huffman.rules import MAX_WEIGHT

MOST_STEPS = 10
_weights = st.integers(1, 9) | st.integers(1, 120) | st.integers(1, MAX_WEIGHT // 100)


class HeapMachine(RuleBasedStateMachine):
    """Uses a heap in every way that the hand-out allows, and notes what it did."""

    def __init__(self, leaves: list[int]) -> None:
        super().__init__()
        self.held = sorted(leaves)
        """The model: the weights in the heap."""
        self.floor = 2
        """The least that may be enqueued next."""
        self.operations: list[int | None] = []

    @rule(more=st.integers(0, 3) | _weights)
    def enqueue(self, more: int) -> None:
        self._add(self.floor + more)

    @precondition(lambda self: self.held)
    @rule(place=st.integers(0, 5), nudge=st.integers(-1, 1))
    def enqueue_near_a_tie(self, place: int, nudge: int) -> None:
        self._add(self.held[place % len(self.held)] + nudge)

    @precondition(lambda self: self.held)
    @rule()
    def dequeue(self) -> None:
        self._take()

    @precondition(lambda self: len(self.held) >= 2)
    @rule()
    def merge(self) -> None:
        self._add(self._take() + self._take())

    def _take(self) -> int:
        self.operations.append(None)
        return self.held.pop(0)

    def _add(self, weight: int) -> None:
        self.floor = min(max(self.floor, weight), MAX_WEIGHT)
        self.operations.append(self.floor)
        insort(self.held, self.floor)


@st.composite
def runs(draw: st.DrawFn) -> tuple[list[int], list[int | None]]:
    """The leaves' weights, and one run's operations.

    Hypothesis's own runner cannot be a strategy, and only a strategy is stored and shrunk.
    """
    leaves = sorted(draw(st.lists(_weights, min_size=2, max_size=6)))
    machine = HeapMachine(leaves)
    for _ in range(draw(st.integers(1, MOST_STEPS))):
        ready = [r for r in machine.rules if all(holds(machine) for holds in r.preconditions)]
        step = draw(st.sampled_from(ready))
        step.function(machine, **draw(st.fixed_dictionaries(step.arguments)))
    return leaves, machine.operations
