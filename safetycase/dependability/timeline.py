"""A chain's mean hazard rate in each year of service, with proof tests and rates that change with age."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from safetycase.dependability.chain import Chain
from safetycase.dependability.solver import Passage, passages
from safetycase.life.laws import Floats
from safetycase.model.problems import RefusalError
from safetycase.model.quantities import YEAR

MAX_PROOF_TESTS = 100_000
TOLERANCE = 1e-5  # relative, on each year's PFH with ageing

_MAX_STEPS = 2**21
_MAX_STEPS_IN_SEGMENT = 2**12
_MAX_RATE = 1e15
_BATCH_ENTRIES = 2**20
_SAME_TIME = 1e-12  # relative to the service life

# Each driver's mean rate between the given starts and ends.
Drivers = Callable[[Floats, Floats], Mapping[str, Floats]]


def year_ends(life: float) -> Floats:
    """The last year is shorter where the life is no whole number of them."""
    return np.append(np.arange(1, math.ceil(life / YEAR * (1 - 1e3 * _SAME_TIME))) * YEAR, life)


@dataclass(frozen=True)
class _Segments:
    """The service life, cut at every year's end, proof test and breakpoint of a rate."""

    starts: Floats
    ends: Floats
    years: list[int]
    tested: list[bool]  # at the segment's end


def _segments(life: float, proof_test: float | None, breakpoints: Floats) -> _Segments:
    if proof_test and life / proof_test > MAX_PROOF_TESTS:
        raise RefusalError(
            f"that is over {MAX_PROOF_TESTS} proof tests in the service life",
            "declare the test as a diagnostic",
        )
    tests = np.arange(1, math.ceil(life / proof_test)) * proof_test if proof_test else np.empty(0)
    slack = life * _SAME_TIME
    cuts = np.unique(np.concatenate([[0.0], year_ends(life), tests, breakpoints[breakpoints < life]]))
    cuts = cuts[np.append(True, np.diff(cuts) > slack)]
    starts, ends = cuts[:-1], cuts[1:]
    tested = np.diff(np.searchsorted(tests, cuts + slack)) > 0
    return _Segments(
        starts, ends, np.searchsorted(year_ends(life), (starts + ends) / 2).tolist(), tested.tolist()
    )


def yearly_pfh(
    chain: Chain, drivers: Drivers, life: float, proof_test: float | None, breakpoints: Floats
) -> Floats:
    """ln(S(t0)/S(t1)) / (t1 - t0) for each year. With no breakpoints the drivers are constant.

    With ageing, the steps are halved until no year moves by more than TOLERANCE. The last change is
    then added, so that what error remains is on the safe side.
    """
    segments = _segments(life, proof_test, breakpoints)
    lengths = np.diff(year_ends(life), prepend=0.0)
    if not breakpoints.size:
        return _constant_hazards(chain, drivers, segments) / lengths
    steps = 2
    coarse = _aged_hazards(chain, drivers, segments, steps)
    while (steps := 2 * steps) <= _MAX_STEPS_IN_SEGMENT and steps * len(segments.starts) <= _MAX_STEPS:
        fine = _aged_hazards(chain, drivers, segments, steps)
        change = np.abs(fine - coarse)
        if (change <= TOLERANCE * fine).all():
            return (fine + change) / lengths
        coarse = fine
    raise RefusalError(
        "the rates change too sharply to be followed", "check the shape and scale of its ageing laws"
    )


def _constant_hazards(chain: Chain, drivers: Drivers, segments: _Segments) -> Floats:
    durations, which = np.unique(segments.ends - segments.starts, return_inverse=True)
    rates = chain.operating_rates(_checked(drivers, np.zeros_like(durations), durations), len(durations))
    solved = passages(rates, durations)
    walk = _Walk(chain, segments)
    for index in which.tolist():
        walk.through(solved[index])
    return walk.hazards


def _aged_hazards(chain: Chain, drivers: Drivers, segments: _Segments, steps: int) -> Floats:
    walk = _Walk(chain, segments)
    size = len(chain.in_service)
    batch = max(_BATCH_ENTRIES // (steps * (size + 2) ** 2), 1)
    for first in range(0, len(segments.starts), batch):
        starts, ends = segments.starts[first : first + batch], segments.ends[first : first + batch]
        edges = np.linspace(starts, ends, steps + 1, axis=1)
        begin, end = edges[:, :-1].ravel(), edges[:, 1:].ravel()
        spread = {name: _spread(means) for name, means in _checked(drivers, begin, end).items()}
        solved = passages(chain.operating_rates(spread, len(begin)), end - begin)
        while len(solved.hazard) > len(starts):
            solved = solved[0::2].then(solved[1::2])
        for index in range(len(starts)):
            walk.through(solved[index])
    return walk.hazards


def _checked(drivers: Drivers, starts: Floats, ends: Floats) -> Mapping[str, Floats]:
    with np.errstate(over="ignore", invalid="ignore"):
        rates = drivers(starts, ends)
    if not all((each <= _MAX_RATE).all() for each in rates.values()):
        raise RefusalError(
            "a failure rate grows past any real value", "check the rates, loads and ageing laws"
        )
    return rates


def _spread(means: Floats) -> Floats:
    """Moves each pair of steps apart to the two Gauss points, keeping their mean.

    PFH goes with the square of a rate or more, which step means alone would understate.
    """
    middle = (means[0::2] + means[1::2]) / 2
    offset = np.clip((means[1::2] - means[0::2]) / math.sqrt(3), -middle, middle)
    return np.column_stack([middle - offset, middle + offset]).ravel()


class _Walk:
    """Follows the state probabilities, given survival, from segment to segment."""

    def __init__(self, chain: Chain, segments: _Segments) -> None:
        self._now = Passage(np.eye(1, len(chain.in_service)), np.zeros(1))
        self._test = chain.test_matrix()
        self._segments = zip(segments.years, segments.tested, strict=True)
        self.hazards = np.zeros(segments.years[-1] + 1)

    def through(self, passage: Passage) -> None:
        year, tested = next(self._segments)
        after = self._now.then(passage)
        self.hazards[year] += after.hazard[0]
        self._now = Passage(after.onward @ self._test if tested else after.onward, self._now.hazard)
