"""Points are exact: decimals with at most two places."""

from collections.abc import Sequence
from decimal import Decimal

from grader.core.errors import AssignmentError

_UNITS = [Decimal(unit) for unit in ("1", "0.5", "0.25", "0.01")]
_MOST = 1_000_000


def as_points(number: object) -> Decimal:
    """The number as points, or an AssignmentError."""
    if isinstance(number, (int, float, Decimal)) and not isinstance(number, bool):
        points = Decimal(str(number))
        if points.is_finite() and 0 <= points <= _MOST and points % _UNITS[-1] == 0:
            return points
    raise AssignmentError(f"Points are 0 or more, with at most two decimals, not {number!r}.")


def split_points(total: Decimal, weights: Sequence[Decimal]) -> list[Decimal]:
    """Split the total in proportion, in the roundest units that leave something for each."""
    exact = [total * weight / sum(weights) for weight in weights]
    if sum(weights) == total:
        return list(weights)
    for unit in _UNITS:
        if total % unit == 0 and min(exact) >= unit:
            parts = [part // unit * unit for part in exact]
            neediest = sorted(range(len(parts)), key=lambda i: parts[i] - exact[i])
            for index in neediest[: int((total - sum(parts)) / unit)]:
                parts[index] += unit
            return parts
    raise AssignmentError(f"{total} points are too few to share among {len(weights)} checks.")
