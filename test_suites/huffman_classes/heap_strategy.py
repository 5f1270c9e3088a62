"""A Hypothesis state machine that generates the operations in the cases of HuffmanHeap."""

from bisect import insort

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule

from test_suites.huffman.rules import MAX_WEIGHT

_MAX_STEPS = 10
_weights = st.integers(1, 9) | st.integers(1, 120) | st.integers(1, MAX_WEIGHT // 100)


class HeapMachine(RuleBasedStateMachine):
    """A model of a heap that is used in every way that the hand-out allows.

    Hypothesis orders the rules by name, so renaming a rule can change the generated cases.
    """

    def __init__(self, leaves: list[int]) -> None:
        super().__init__()
        self.weights = sorted(leaves)
        """The weights of the trees in the heap."""
        self.min_weight = 2
        """The smallest weight that may be enqueued next."""
        self.operations: list[int | None] = []
        """The operations so far."""

    @rule(increase=st.integers(0, 3) | _weights)
    def enqueue(self, increase: int) -> None:
        self._add(self.min_weight + increase)

    @precondition(lambda self: self.weights)
    @rule(position=st.integers(0, 5), offset=st.integers(-1, 1))
    def enqueue_near_a_tie(self, position: int, offset: int) -> None:
        self._add(self.weights[position % len(self.weights)] + offset)

    @precondition(lambda self: self.weights)
    @rule()
    def dequeue(self) -> None:
        self._remove_lightest()

    @precondition(lambda self: len(self.weights) >= 2)
    @rule()
    def merge(self) -> None:
        self._add(self._remove_lightest() + self._remove_lightest())

    def _remove_lightest(self) -> int:
        self.operations.append(None)
        return self.weights.pop(0)

    def _add(self, weight: int) -> None:
        """Enqueue the allowed weight that is nearest to `weight`."""
        self.min_weight = min(max(self.min_weight, weight), MAX_WEIGHT)
        self.operations.append(self.min_weight)
        insort(self.weights, self.min_weight)


@st.composite
def heap_runs(draw: st.DrawFn) -> tuple[list[int], list[int | None]]:
    """Generate the weights of the leaves, and the operations of one run of the machine.

    The grader can store and shrink only the values of a strategy. Hypothesis's own runner for
    state machines is not a strategy, so this function runs the machine itself.
    """
    leaves = sorted(draw(st.lists(_weights, min_size=2, max_size=6)))
    machine = HeapMachine(leaves)
    for _ in range(draw(st.integers(1, _MAX_STEPS))):
        enabled = [r for r in machine.rules if all(holds(machine) for holds in r.preconditions)]
        step = draw(st.sampled_from(enabled))
        step.function(machine, **draw(st.fixed_dictionaries(step.arguments)))
    return leaves, machine.operations
