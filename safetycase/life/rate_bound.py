"""What unit-hours and a count of failures show about a constant rate."""

import math
from typing import Literal

from safetycase.model.export import Exportable
from safetycase.model.frozen import frozen

Standing = Literal["confirmed", "open", "refuted"]


@frozen
class Comparison:
    """A claimed rate is confirmed at or above the upper bound, and refuted below the lower one."""

    rate: float
    standing: Standing
    hours_needed: float  # unit-hours in all that would confirm it, with no further failure
    hours_needed_one_more: float  # the same, with one failure more


@frozen
class RateBound(Exportable):
    hours: float
    failures: int
    confidence: float
    rate: float  # failures / hours
    lower: float  # each bound is one-sided
    upper: float
    target: Comparison | None = None
    predicted: Comparison | None = None


def _most_expected(failures: int, confidence: float) -> float:
    """χ²(confidence; 2 failures + 2) / 2."""
    from scipy.special import gammaincinv

    if failures < 0 or not 0 < confidence < 1:
        raise ValueError("failures cannot be negative, and the confidence lies between 0 and 1")
    return float(gammaincinv(failures + 1, confidence))


def _positive(value: float, name: str) -> float:
    if not 0 < value < math.inf:
        raise ValueError(f"{name} must be above zero")
    return value


def upper_rate(hours: float, failures: int, confidence: float = 0.9) -> float:
    return _most_expected(failures, confidence) / _positive(hours, "the unit-hours")


def hours_needed(target: float, failures: int = 0, confidence: float = 0.9) -> float:
    """The unit-hours after which a trial with so many failures shows the target rate."""
    return _most_expected(failures, confidence) / _positive(target, "a rate to show")


def rate_bound(
    hours: float,
    failures: int,
    confidence: float = 0.9,
    *,
    target: float | None = None,
    predicted: float | None = None,
) -> RateBound:
    upper = upper_rate(hours, failures, confidence)
    lower = upper_rate(hours, failures - 1, 1 - confidence) if failures else 0.0

    def compared(rate: float | None) -> Comparison | None:
        if rate is None:
            return None
        standing: Standing = "confirmed" if upper <= rate else "refuted" if lower > rate else "open"
        needed = (hours_needed(rate, count, confidence) for count in (failures, failures + 1))
        return Comparison(rate, standing, *needed)

    return RateBound(
        hours, failures, confidence, failures / hours, lower, upper, compared(target), compared(predicted)
    )
