"""Service records as arrays, with equal ages gathered: their likelihood, and the points of their plot."""

from typing import Self

import numpy as np
from numpy.typing import NDArray

from safetycase.life.laws import Floats, LifeLaw
from safetycase.model.frozen import frozen, frozen_unique
from safetycase.model.service_records import ServiceRecords

MAX_POINTS = 200
_SHARING_ROUNDS = 500


@frozen
class Point:
    age: float
    failed: float  # the share that has failed by then


@frozen_unique
class Sample:
    failed_at: Floats
    failed: Floats  # how many at each of these ages
    survived_to: Floats
    survived: Floats
    starts: Floats
    ends: Floats
    between: Floats
    failed_new: int  # failures at age zero, which are among those between two ages

    @classmethod
    def of(cls, records: ServiceRecords) -> Self:
        """No law can take a failure at exactly zero, so it lies before the first age that is recorded."""
        lives = [each for each in records.lives if each.units]
        age = np.array([each.age for each in lives], dtype=float)
        end = np.array([np.inf if each.failed_by is None else each.failed_by for each in lives], dtype=float)
        units = np.array([each.units for each in lives], dtype=float)
        if not np.all((age >= 0) & (age < np.inf) & (end >= age) & (units > 0)):
            raise ValueError("ages and counts cannot be negative, nor can a failure lie before its age")
        new = end == 0
        recorded = np.concatenate([age[age > 0], end[~new & (end < np.inf)]])
        end[new] = recorded.min() if recorded.size else 1.0
        exact, survived, between = end == age, (end == np.inf) & (age > 0), (end > age) & (end < np.inf)
        spans, at = np.unique(age[between] + 1j * end[between], return_inverse=True)
        return cls(
            *_gathered(age[exact], units[exact]),
            *_gathered(age[survived], units[survived]),
            spans.real.copy(),
            spans.imag.copy(),
            _sums(at, units[between], len(spans)),
            int(units[new].sum()),
        )

    @property
    def failures(self) -> int:
        return int(self.failed.sum() + self.between.sum())

    @property
    def hours(self) -> float:
        """The unit-hours that are certain: a failure between two ages earns the earlier one."""
        return (
            _total(self.failed, self.failed_at)
            + _total(self.survived, self.survived_to)
            + _total(self.between, self.starts)
        )

    @property
    def oldest_age(self) -> float:
        return float(np.concatenate([self.failed_at, self.survived_to, self.ends]).max(initial=0.0))

    def mean_failure_age(self, *, geometric: bool) -> float:
        ages = np.concatenate([self.failed_at, (self.starts + self.ends) / 2])
        shares = np.concatenate([self.failed, self.between]) / self.failures
        return float(np.exp(_total(shares, np.log(ages)))) if geometric else _total(shares, ages)

    def log_likelihood(self, law: LifeLaw) -> float:
        total = _total(self.failed, law.log_density(self.failed_at))
        if self.survived.size:
            total -= _total(self.survived, law.cumulative_hazard(self.survived_to))
        if self.between.size:
            # From age zero means by the end: that takes in what a normal law puts before zero.
            first = int(np.searchsorted(self.starts, 0, side="right"))
            early = np.log(-np.expm1(-law.cumulative_hazard(self.ends[:first])))
            later = law.log_probability(self.starts[first:], self.ends[first:])
            total += _total(self.between, np.concatenate([early, later]))
        return total


def _total(counts: Floats, values: Floats) -> float:
    """Not a dot product, whose last digits depend on the number of threads."""
    return float(np.sum(counts * values))


def _sums(at: NDArray[np.intp], values: Floats, length: int) -> Floats:
    return np.bincount(at, values, length).astype(float)


def _gathered(ages: Floats, units: Floats) -> tuple[Floats, Floats]:
    distinct, at = np.unique(ages, return_inverse=True)
    return distinct, _sums(at, units, len(distinct))


def plot_points(sample: Sample) -> tuple[Point, ...]:
    """Kaplan and Meier's estimate at the middle of each step; Turnbull's for failures between two ages."""
    if not sample.failures:
        return ()
    ages = np.union1d(sample.failed_at, _innermost_ends(sample))
    size = len(ages)
    exact = _sums(np.searchsorted(ages, sample.failed_at), sample.failed, size)
    leaving = _sums(np.searchsorted(ages, sample.survived_to, side="right"), sample.survived, size + 1)[1:]
    first, last = (np.searchsorted(ages, each, side="right") for each in (sample.starts, sample.ends))
    steps = np.full(size, 1 / size)
    for _ in range(_SHARING_ROUNDS):
        # Each failure between two ages is shared among the steps there, in proportion to their height.
        reached = np.append(0.0, np.cumsum(steps))
        weights = sample.between / (reached[last] - reached[first])
        cover = np.cumsum(_sums(first, weights, size + 1) - _sums(last, weights, size + 1))[:-1]
        failures = exact + steps * np.maximum(cover, 0)
        at_risk = np.maximum(np.cumsum((failures + leaving)[::-1])[::-1], 1e-300)
        surviving = np.cumprod(1 - failures / at_risk)
        before, steps = steps, np.append(1.0, surviving[:-1]) * failures / at_risk
        if np.abs(np.cumsum(steps - before)).max() < 1e-6 * steps.sum():
            break
    failed = np.cumsum(steps) - steps * exact / np.maximum(failures, 1e-300) / 2
    shown = (failures > 0.01) & (failed < 1 - 1e-12)
    return _thinned(ages[shown], failed[shown])


def _innermost_ends(sample: Sample) -> Floats:
    """The ends of intervals that follow a start with no other end between: only there can a step be."""
    ends = np.union1d(sample.ends, sample.failed_at)
    starts_below = np.searchsorted(np.union1d(sample.starts, sample.survived_to), ends)
    return ends[np.diff(starts_below, prepend=0) > 0]


def _thinned(ages: Floats, failed: Floats) -> tuple[Point, ...]:
    """Evenly on Weibull paper, which keeps the sparse ends whole."""
    if len(ages) > MAX_POINTS:
        height = np.log(-np.log1p(-failed))
        kept = np.unique(np.searchsorted(height, np.linspace(height[0], height[-1], MAX_POINTS)))
        ages, failed = ages[kept], failed[kept]
    return tuple(map(Point, ages.tolist(), failed.tolist()))
