"""What ties leave open: every shape, and every encoded length, that an optimal code can have.

Weights are positive whole numbers, so that a tie is exact.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations, groupby
from typing import NamedTuple, TypeAlias

from reference.huffman import Symbol

_Profile: TypeAlias = tuple[int, ...]
_Forest: TypeAlias = tuple[tuple[int, _Profile], ...]  # each tree's weight and depths, sorted
_Place: TypeAlias = tuple[int, int]  # symbols given a leaf so far, free nodes on this level


class _Move(NamedTuple):
    """A step in growing a tree from the root down, heaviest symbols first."""

    to: _Place
    group: range  # of the symbols at these ranks, which all weigh the same,
    how_many: int  # this many go one level down,
    rest: int  # and so does every symbol from this rank on


def length_profiles(weights: Mapping[Symbol, int]) -> set[tuple[int, ...]]:
    """The sorted word lengths from every tie-break of Huffman's algorithm. For small alphabets."""
    _require_positive(weights)
    if len(weights) == 1:
        return {(1,)}
    forests: set[_Forest] = {tuple(sorted((weight, (0,)) for weight in weights.values()))}
    for _ in range(len(weights) - 1):
        forests = {after for forest in forests for after in _merges(forest)}
    return {forest[0][1] for forest in forests}


def _merges(forest: _Forest) -> Iterator[_Forest]:
    """The forest after each way of merging two lightest trees."""
    lightest = forest[0][0] + forest[1][0]
    for i, j in combinations(range(len(forest)), 2):
        if forest[i][0] + forest[j][0] == lightest:
            depths = tuple(sorted(depth + 1 for depth in forest[i][1] + forest[j][1]))
            others = forest[:i] + forest[i + 1 : j] + forest[j + 1 :]
            yield tuple(sorted([*others, (lightest, depths)]))


def encoded_lengths(text: Iterable[Symbol], weights: Mapping[Symbol, int]) -> set[int]:
    """Every length that the text has under some optimal code for the weights. It can have gaps.

    The trees are far too many to list. But an optimal tree never has a heavier symbol below a
    lighter one, so it is a cheapest path through the few places (symbols placed, free nodes).
    We find all such paths, then add up what the text pays along them.
    """
    _require_positive(weights)
    counts = Counter(text)
    for symbol in counts:
        if symbol not in weights:
            raise KeyError(symbol)
    if len(weights) == 1:
        return {counts.total()}
    ranked = sorted(weights, key=weights.__getitem__, reverse=True)
    arrivals = _cheapest_arrivals([weights[symbol] for symbol in ranked])
    uses = [counts[symbol] for symbol in ranked]

    # A set of lengths is held as the bits of an int: a shift then adds to all of them at once.
    to_pay: defaultdict[_Place, int] = defaultdict(int, {(len(ranked), 0): 1})
    for place in sorted(arrivals, reverse=True):
        for origin, move in arrivals[place] if place in to_pay else []:
            surely = sum(uses[move.rest :])
            for chosen in _subset_sums([uses[rank] for rank in move.group], move.how_many):
                to_pay[origin] |= to_pay[place] << (surely + chosen)
    return set(_members(to_pay[0, 1]))


def _cheapest_arrivals(weights: list[int]) -> dict[_Place, list[tuple[_Place, _Move]]]:
    """For each place, every last move of a cheapest way to it. The weights are descending."""
    size = len(weights)
    below = [sum(weights[rank:]) for rank in range(size + 1)]
    cost = {(0, 1): 0}
    arrivals: dict[_Place, list[tuple[_Place, _Move]]] = {}
    placed = 0
    for weight, equals in groupby(weights):
        group = range(placed, placed + len(list(equals)))
        for free in range(1, size - placed + 1):
            if (placed, free) not in cost:
                continue
            for move in _moves(group, free, size):
                total = cost[placed, free] + weight * move.how_many + below[move.rest]
                if move.to not in cost or total < cost[move.to]:
                    cost[move.to], arrivals[move.to] = total, []
                if total == cost[move.to]:
                    arrivals[move.to].append(((placed, free), move))
        placed = group.stop
    return arrivals


def _moves(group: range, free: int, size: int) -> Iterator[_Move]:
    """Leave this level to later, or put some or all of a group of equal weights on it.

    The others of the group go on the very next level. Were one lower still, its parent would be
    heavier than a leaf above it, and swapping the two would give a better tree.
    """
    yield _Move((group.start, 2 * free), range(0), 0, group.start)
    if free >= len(group):
        yield _Move((group.stop, free - len(group)), range(0), 0, size)
    for here in range(1, min(len(group), free)):
        lower = len(group) - here
        if (left_free := 2 * (free - here) - lower) >= 0:
            yield _Move((group.stop, left_free), group, lower, group.stop)


def _subset_sums(numbers: list[int], how_many: int) -> list[int]:
    """Every sum of exactly so many of the numbers."""
    sums = [1] + [0] * how_many  # sums[n]: the sums of n numbers, as the bits of an int
    for number in numbers:
        for n in range(how_many, 0, -1):
            sums[n] |= sums[n - 1] << number
    return _members(sums[how_many])


def _members(bit_set: int) -> list[int]:
    return [n for n, bit in enumerate(reversed(f"{bit_set:b}")) if bit == "1"]


def _require_positive(weights: Mapping[Symbol, int]) -> None:
    if not weights or min(weights.values()) <= 0:
        raise ValueError("there must be a symbol, and every weight must be positive")
