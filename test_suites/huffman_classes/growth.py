"""How the work of build_huffman grows with the number of symbols, in steps and never in time.

Eight times the symbols cost an O(n log n) builder 11 to 14 times the steps, and a quadratic one up
to 64 times. Judging that ratio lets a long-winded heap pass, and stops a quadratic builder early.
"""

from collections.abc import Iterator
from random import Random
from string import ascii_lowercase as LETTERS
from typing import Any, NamedTuple

from grader import Answers, Case, Script, call, fail
from test_suites.huffman.inputs import WORKED_WEIGHTS, small_weights
from test_suites.huffman.properties import read_tree_code, require_optimal
from test_suites.huffman.rules import Rules
from test_suites.huffman_classes.trees import shape

SIZES = (64, 512, 4096)
MOST_GROWTH = 20
FIRST_STEPS = 1_000_000
STEPS_PER_LEVEL = 10
"""This many times n log2 n always passes, however few steps a smaller input took."""


class Overrun(NamedTuple):
    symbols: int
    allowed: int
    before: str


def count_steps(answers: Answers, freq_list: list[tuple[str, int]]) -> Script:
    """Build trees for ever longer starts of the list, until one takes too many steps."""
    allowed, before = FIRST_STEPS, ""
    for size in SIZES:
        pairs = freq_list[:size]
        allowed = max(allowed, STEPS_PER_LEVEL * size * (size.bit_length() - 1))
        steps, tree = yield call("build_huffman", pairs, allowed, returns=tuple[int, Any])
        if steps > allowed:
            answers.overrun = Overrun(len(pairs), allowed, before)
            return
        weights = dict(pairs)
        require_optimal(read_tree_code(shape(tree), weights), weights)
        if len(freq_list) <= size:
            break
        allowed, before = MOST_GROWTH * steps, f" With {size:,} symbols it took {steps:,}."
    answers.overrun = None


def require_none(overrun: Overrun | None) -> None:
    if overrun:
        fail(
            f"With {overrun.symbols:,} symbols it was stopped after {overrun.allowed:,} steps."
            f"{overrun.before} A step is a line run or two weights compared, also inside min() "
            f"or sort(). Eight times the symbols may take {MOST_GROWTH} times the steps.",
            expected=f"at most {overrun.allowed:,} steps",
            actual="more steps than that",
        )


def cases() -> Iterator[Case]:
    """Small ones, so that a wrong tree earns nothing, and the one that shows growth."""
    for weights in (*small_weights(4, 9), *WORKED_WEIGHTS):
        yield Case(list(zip(LETTERS, weights, strict=False)), True)
    chance = Random(0).random  # the one method whose results every version of Python keeps
    # A merged tree belongs behind all the light ones and before all the heavy ones, so a search
    # from either end of a sorted list is slow.
    scales = [10**4 if n % 4 else 10**7 << int(chance() * 6) for n in range(SIZES[-1])]
    pairs = [(chr(0x4E00 + n), int(scale * (1 + chance()))) for n, scale in enumerate(scales)]
    yield Case(pairs, True, label="the most symbols allowed", large=True)


def can_be_measured(rules: Rules) -> bool:
    """Smaller alphabets have too few symbols."""
    return rules.alphabet == "unicode"
