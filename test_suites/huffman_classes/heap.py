"""Sequences of operations on a HuffmanHeap, and the script that replays one call by call.

An operation is the weight of a tree to enqueue, or None to dequeue.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, product
from string import ascii_lowercase as LETTERS
from typing import Any

from grader import Answers, Case, Script, call
from test_suites.huffman.rules import MAX_WEIGHT, Rules
from test_suites.huffman_classes.trees import Plain, Written

Operations = Sequence[int | None]


def replay(answers: Answers, leaves: list[Plain], operations: Operations, measure: bool) -> Script:
    """Ends at the first wrong answer, which it keeps as `wrong`, with the trees then held.

    With `measure` it judges `len` after each operation, and otherwise what `dequeue` gives.
    """
    answers.heap = heap = yield call("HuffmanHeap", [Written(leaf) for leaf in leaves])
    held = list(leaves)
    for done in range(len(operations) + 1):
        if measure and (length := (yield call("__len__", on=heap))) != len(held):
            answers.wrong = length, held
            return
        if done == len(operations):
            break
        if weight := operations[done]:
            held.append([weight, [1, "x"], [weight - 1, "y"]])
            yield call("enqueue", Written(held[-1]), on=heap)
            continue
        tree = yield call("dequeue", on=heap)
        if measure:
            held.pop()
        elif tree in held and tree[0] == min(other[0] for other in held):
            held.remove(tree)
        else:
            answers.wrong = tree, held
            return
    answers.wrong = None


def arguments(
    weights: Sequence[int], operations: Operations, symbols: str = LETTERS, measure: bool = False
) -> tuple[Any, ...]:
    """For `replay`. The heap is emptied at the end, to see all that it holds."""
    leaves = [[weight, symbol] for weight, symbol in zip(weights, symbols, strict=False)]
    left = len(leaves) + sum(1 if weight else -1 for weight in operations)
    return leaves, [*operations, *[None] * left], measure


def runs() -> Any:
    """The strategy. Hypothesis is slow to import, and a stored corpus does not need it."""
    from test_suites.huffman_classes import machine

    return machine.runs()


def _short(size: int, most_operations: int) -> Iterator[Operations]:
    """Every sequence that the hand-out allows, with three weights to enqueue."""
    for count in range(most_operations + 1):
        for operations in product((None, 2, 3, 4), repeat=count):
            added = [weight for weight in operations if weight]
            sizes = accumulate((1 if weight else -1 for weight in operations), initial=size)
            # A last dequeue adds nothing, since the heap is emptied anyway.
            if added == sorted(added) and min(sizes) >= 0 and operations[-1:] != (None,):
                yield operations


def _at_the_limits(rules: Rules, measure: bool) -> Iterator[Case]:
    heavy = [MAX_WEIGHT - 1, MAX_WEIGHT, MAX_WEIGHT]
    for operations in ([None, None, 2 * MAX_WEIGHT - 1], [MAX_WEIGHT - 1, MAX_WEIGHT + 1]):
        yield Case(*arguments(heavy, operations, LETTERS, measure), label="the largest weights")
    symbols = rules.symbols()
    many = sorted(1 + n * n % 97 for n in range(len(symbols)))
    leaves, steps, _ = arguments(many, [None, None, 2, 3, 40, 41, 96, 200], symbols)
    # Each call here is an exchange of its own, so `len` is not asked all the way down.
    steps = steps[:12] if measure else steps
    yield Case(leaves, steps, measure, label="the most symbols allowed", large=True)


def order_cases(rules: Rules) -> Iterator[Case]:
    for operations in _short(2, 3):
        yield from (Case(*arguments(leaves, operations)) for leaves in ((1, 3), (3, 3), (2, 5)))
    yield from _at_the_limits(rules, measure=False)


def length_cases(rules: Rules) -> Iterator[Case]:
    yield from (Case(*arguments((3, 3), ops, measure=True)) for ops in _short(2, 3))
    yield from _at_the_limits(rules, measure=True)


def edge_cases(leaves: Sequence[int]) -> list[tuple[Any, ...]]:
    """For a heap that begins with no leaf, or one."""
    sequences = _short(len(leaves), 2)
    return [
        arguments(leaves, ops, measure=measure) for ops in sequences for measure in (True, False)
    ]
