"""Validate and split points. Points are exact: decimals with at most two places."""

from collections.abc import Sequence
from decimal import Decimal

from grader.core.errors import AssignmentError

_UNITS = [Decimal(unit) for unit in ("1", "0.5", "0.25", "0.01")]
_MAX_POINTS = 1_000_000


def as_points(number: object) -> Decimal:
    """Convert a number to points, or raise AssignmentError."""
    if isinstance(number, (int, float, Decimal)) and not isinstance(number, bool):
        points = Decimal(str(number))
        if points.is_finite() and 0 <= points <= _MAX_POINTS and points % _UNITS[-1] == 0:
            return points
    raise AssignmentError(
        f"Points must be a number from 0 to {_MAX_POINTS:,} with at most two decimal places, "
        f"not {number!r}."
    )


def split_points(total: Decimal, weights: Sequence[Decimal]) -> list[Decimal]:
    """Split the total in proportion to the weights.

    The parts are multiples of the largest unit that still gives every part more than zero.
    """
    exact = [total * weight / sum(weights) for weight in weights]
    if sum(weights) == total:
        return list(weights)
    for unit in _UNITS:
        if total % unit == 0 and min(exact) >= unit:
            parts = [part // unit * unit for part in exact]
            by_largest_remainder = sorted(range(len(parts)), key=lambda i: parts[i] - exact[i])
            units_left = int((total - sum(parts)) / unit)
            for index in by_largest_remainder[:units_left]:
                parts[index] += unit
            return parts
    raise AssignmentError(f"{total} points are too few to share among {len(weights)} checks.")
