"""The service life, cut into years and at the dates of tests."""

import math
from collections.abc import Iterable
from functools import cached_property, lru_cache, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from safetycase.life.aged_rate import Wear, breakpoints
from safetycase.life.laws import Floats
from safetycase.model.frozen import frozen_unique
from safetycase.model.problems import RefusalError
from safetycase.model.quantities import YEAR

MAX_PROOF_TESTS = 100_000
NO_TEST, PROOF_TEST, OVERHAUL = range(3)

_SAME_TIME = 1e-12  # relative to the service life
_STEPS_IN_YEAR = 24


@lru_cache(maxsize=16)
def year_ends(life: float) -> Floats:
    """The last year is shorter where the life is no whole number of them."""
    ends = np.append(np.arange(1, math.ceil(life / YEAR * (1 - 1e3 * _SAME_TIME))) * YEAR, life)
    ends.flags.writeable = False
    return ends


@lru_cache(maxsize=16)
def year_lengths(life: float) -> Floats:
    lengths = np.diff(year_ends(life), prepend=0.0)
    lengths.flags.writeable = False
    return lengths


@lru_cache(maxsize=16)
def year_shares(life: float) -> Floats:
    shares = year_lengths(life) / life
    shares.flags.writeable = False
    return shares


def summed(series: Iterable[Floats]) -> Floats:
    return reduce(np.add, series)


def counted_sum(series: Iterable[tuple[int, Floats]]) -> Floats:
    """So many times each. It may be one of them itself, and is not to be changed."""
    return summed([each if count == 1 else count * each for count, each in series])


def life_mean(by_year: Floats, life: float) -> float:
    return float(by_year.dot(year_shares(life)))


@frozen_unique
class Segments:
    starts: Floats
    ends: Floats
    years: NDArray[np.intp]
    tests: NDArray[np.intp]  # the kind of test at each one's end

    @cached_property
    def lengths(self) -> Floats:
        return self.ends - self.starts

    @cached_property
    def kinds(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """One segment of each length and test, and for every segment its place among those."""
        _, first, which = np.unique(self.lengths + 1j * self.tests, return_index=True, return_inverse=True)
        return first, which

    @cached_property
    def _years(self) -> tuple[NDArray[np.intp], Floats]:
        """The first segment of each, and its length."""
        first = np.flatnonzero(np.diff(self.years, prepend=-1))
        return first, np.add.reduceat(self.lengths, first)

    def yearly_mean(self, values: Floats | float) -> Floats:
        first, lengths = self._years
        return np.add.reduceat(values * self.lengths, first) / lengths

    def yearly_peak(self, values: Floats) -> Floats:
        return np.maximum.reduceat(values, self._years[0])


class Calendar(NamedTuple):
    life: float
    proof_test: float | None = None
    overhaul: float | None = None
    bends: tuple[float, ...] = ()  # where a rate bends although its laws do not

    def segments(self, laws: tuple[Wear, ...]) -> Segments:
        """Cut at every year's end, test and breakpoint of a law."""
        return _segments(self, breakpoints(laws, self.life))

    def dates(self, interval: float | None) -> Floats:
        if not interval:
            return np.empty(0)
        if self.life / interval > MAX_PROOF_TESTS:
            raise RefusalError(
                f"that is over {MAX_PROOF_TESTS} proof tests in the service life",
                "declare the test as a diagnostic",
            )
        return np.arange(1.0, math.ceil(self.life / interval)) * interval


def fine_steps(life: float, laws: tuple[Wear, ...]) -> Segments:
    """Steps short enough for a formula that takes rates as constant. With no law, years."""
    return _segments(Calendar(life), breakpoints(laws, life), fine=bool(laws))


@lru_cache(maxsize=48)  # most blocks share a few calendars
def _segments(calendar: Calendar, bends: bytes, *, fine: bool = False) -> Segments:
    life, slack = calendar.life, calendar.life * _SAME_TIME
    tests, overhauls = calendar.dates(calendar.proof_test), calendar.dates(calendar.overhaul)
    ends, more = year_ends(life), np.frombuffer(bends)
    steps = np.arange(0, life, YEAR / _STEPS_IN_YEAR) if fine else np.zeros(1)
    cuts = np.sort(np.concatenate([steps, ends, tests, overhauls, calendar.bends, more[more < life]]))
    cuts = np.concatenate([cuts[:1], cuts[1:][cuts[1:] - cuts[:-1] > slack]])
    kinds = np.full(len(cuts) - 1, NO_TEST)
    for kind, dates in ((PROOF_TEST, tests), (OVERHAUL, overhauls)):
        held = dates.searchsorted(cuts + slack)
        kinds[held[1:] > held[:-1]] = kind
    return Segments(cuts[:-1], cuts[1:], ends.searchsorted((cuts[:-1] + cuts[1:]) / 2), kinds)
