"""Find every result that Huffman coding can give when ties are broken in different ways.

All optimal codes have the same weighted length, but they can have different codeword lengths.
Weights must be positive integers, so that ties are exact.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations, groupby
from typing import NamedTuple, TypeAlias

from reference.huffman import Symbol

# The depths of a tree's leaves, in ascending order.
_Profile: TypeAlias = tuple[int, ...]
# The weight and the profile of each tree, in ascending order.
_Forest: TypeAlias = tuple[tuple[int, _Profile], ...]
# A partly built tree: how many symbols have a leaf, and how many nodes of this level are free.
_State: TypeAlias = tuple[int, int]

_START: _State = (0, 1)  # no symbol has a leaf, and the root is free


class _Step(NamedTuple):
    """One step in building a tree from the root down, heaviest symbols first.

    A symbol's rank is its index in that order. Each symbol that moves down a level gains one bit.
    """

    target: _State
    group: range
    """The ranks of some symbols that all have the same weight."""
    moved_down: int
    """How many symbols of `group` move down a level. It can be any of them."""
    rest: int
    """Every symbol from this rank on also moves down a level."""


def length_profiles(weights: Mapping[Symbol, int]) -> set[tuple[int, ...]]:
    """Return every sorted tuple of codeword lengths that Huffman's algorithm can produce.

    This tries every way to break the ties, so use it only for small alphabets.
    """
    _require_positive(weights)
    if len(weights) == 1:
        return {(1,)}
    forests: set[_Forest] = {tuple(sorted((weight, (0,)) for weight in weights.values()))}
    for _ in range(len(weights) - 1):
        forests = {merged for forest in forests for merged in _merge_lightest(forest)}
    return {profile for [(_, profile)] in forests}


def _merge_lightest(forest: _Forest) -> Iterator[_Forest]:
    """Yield the forest that results from each way of merging two lightest trees."""
    weights = [weight for weight, _ in forest]
    profiles = [profile for _, profile in forest]
    lightest = weights[0] + weights[1]
    for i, j in combinations(range(len(forest)), 2):
        if weights[i] + weights[j] == lightest:
            profile = tuple(sorted(depth + 1 for depth in profiles[i] + profiles[j]))
            others = forest[:i] + forest[i + 1 : j] + forest[j + 1 :]
            yield tuple(sorted([*others, (lightest, profile)]))


def encoded_lengths(text: Iterable[Symbol], weights: Mapping[Symbol, int]) -> set[int]:
    """Return every length in bits that the text can have under an optimal code for the weights.

    The result can have gaps, so a minimum and a maximum would not be enough.

    There are too many optimal trees to list. But an optimal tree never has a heavier symbol below
    a lighter one, so it can be built level by level, heaviest symbols first. That takes only a few
    different states, and the optimal trees are the cheapest paths through them. This function finds
    all the cheapest paths, and then adds up the text's bits along them.
    """
    _require_positive(weights)
    counts = Counter(text)
    for symbol in counts:
        if symbol not in weights:
            raise KeyError(symbol)
    if len(weights) == 1:
        return {counts.total()}
    ranked = sorted(weights, key=weights.__getitem__, reverse=True)
    best_steps = _find_best_steps([weights[symbol] for symbol in ranked])
    ranked_counts = [counts[symbol] for symbol in ranked]

    # Work backwards from the finished tree. For each state, `remaining` has the numbers of bits
    # that the text can still gain. It is a bit set, so one shift adds to all of its members.
    finished = (len(ranked), 0)
    remaining: defaultdict[_State, int] = defaultdict(int, {finished: 1})
    for state in sorted(best_steps, reverse=True):
        if state not in remaining:
            continue
        for source, step in best_steps[state]:
            rest_bits = sum(ranked_counts[step.rest :])
            group_counts = [ranked_counts[rank] for rank in step.group]
            for group_bits in _subset_sums(group_counts, step.moved_down):
                remaining[source] |= remaining[state] << (rest_bits + group_bits)
    return set(_members(remaining[_START]))


def _find_best_steps(weights: list[int]) -> dict[_State, list[tuple[_State, _Step]]]:
    """Return, for each state, the last step of every cheapest path to it, with the step's source.

    The weights must be in descending order.
    """
    size = len(weights)
    weight_from_rank = [sum(weights[rank:]) for rank in range(size + 1)]
    cost = {_START: 0}
    best_steps: dict[_State, list[tuple[_State, _Step]]] = {}
    placed = 0
    for weight, equal_weights in groupby(weights):
        group = range(placed, placed + len(list(equal_weights)))
        for free in range(1, size - placed + 1):
            source = (placed, free)
            if source not in cost:
                continue
            for step in _possible_steps(group, free, size):
                total = cost[source] + weight * step.moved_down + weight_from_rank[step.rest]
                if step.target not in cost or total < cost[step.target]:
                    cost[step.target] = total
                    best_steps[step.target] = []
                if total == cost[step.target]:
                    best_steps[step.target].append((source, step))
        placed = group.stop
    return best_steps


def _possible_steps(group: range, free: int, size: int) -> Iterator[_Step]:
    """Yield the ways to continue with a group of equal weights, on a level with `free` nodes."""
    # Put none of the group on this level. Each free node gets two children.
    yield _Step((group.start, 2 * free), range(0), 0, group.start)
    # Put the whole group on this level, and stay on it.
    if free >= len(group):
        yield _Step((group.stop, free - len(group)), range(0), 0, size)
    # Put part of the group on this level, and the others on the next. None can be deeper than that:
    # its parent would be heavier than a leaf above it, and swapping them would give a better tree.
    for on_this_level in range(1, min(len(group), free)):
        on_next_level = len(group) - on_this_level
        still_free = 2 * (free - on_this_level) - on_next_level
        if still_free >= 0:
            yield _Step((group.stop, still_free), group, on_next_level, group.stop)


def _subset_sums(numbers: list[int], size: int) -> list[int]:
    """Return every sum that can be made from exactly `size` of the numbers."""
    sums = [1] + [0] * size  # sums[n] is the bit set of the sums of n numbers
    for number in numbers:
        for n in range(size, 0, -1):
            sums[n] |= sums[n - 1] << number
    return _members(sums[size])


def _members(bit_set: int) -> list[int]:
    """Return the members of a bit set: an int whose bit n is 1 if n is in the set."""
    return [n for n, bit in enumerate(reversed(f"{bit_set:b}")) if bit == "1"]


def _require_positive(weights: Mapping[Symbol, int]) -> None:
    if not weights or min(weights.values()) <= 0:
        raise ValueError("there must be at least one symbol, and every weight must be positive")
