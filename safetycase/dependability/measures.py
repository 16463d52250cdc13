"""What blocks and functions report beside their PFH."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TypedDict

import numpy as np

from safetycase.dependability.block_model import BlockModel
from safetycase.dependability.calendar import Calendar, counted_sum, life_mean, year_lengths
from safetycase.dependability.chain import Chain
from safetycase.dependability.course import Course
from safetycase.dependability.long_run import long_run_hazard
from safetycase.dependability.occupancy import SIDE_TOLERANCE, time_share, watching
from safetycase.dependability.service import Service
from safetycase.dependability.together import solved
from safetycase.dependability.voting import REPAIR
from safetycase.life.laws import Floats
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError


@frozen
class Measures:
    """All from the Markov model, whichever method carries the verdict. Only `mttdf` is without ageing."""

    mttdf: float | None  # None where danger never comes
    safe_availability: float
    safe_unavailability: float  # one less the above, which a float near one cannot show
    availability: float | None  # None where it cannot be told
    unavailability: float | None
    mtbf: float | None  # None also where nothing stops it
    danger_by_year: tuple[float, ...]  # that a dangerous failure has occurred by the year's end
    danger_without_repair: tuple[float, ...]  # the same with no repair, restoration or test
    danger_with_repair: tuple[
        float, ...
    ]  # of being dangerous, where that state too is ended; the year's mean
    stop_rate_by_year: tuple[float, ...]
    unavailability_by_year: tuple[float, ...]


class _Fields(TypedDict):
    mttdf: float | None
    safe_availability: float
    safe_unavailability: float
    availability: float | None
    unavailability: float | None
    mtbf: float | None
    danger_by_year: tuple[float, ...]
    danger_without_repair: tuple[float, ...]
    danger_with_repair: tuple[float, ...]
    stop_rate_by_year: tuple[float, ...]
    unavailability_by_year: tuple[float, ...]


@frozen
class Danger:
    """A block's curves, in the form in which functions combine them."""

    without_repair: Floats
    with_repair: Floats
    long_run: Floats


def occurred(hazard_rates: Floats, life: float) -> Floats:
    """The probability of a failure by each year's end."""
    return -np.expm1(-np.cumsum(hazard_rates * year_lengths(life)))


def any_of(probabilities: Sequence[tuple[int, Floats]]) -> Floats:
    """Of so many independent copies of each."""
    counts, each = zip(*probabilities, strict=True)
    with np.errstate(divide="ignore"):
        return np.abs(np.expm1(counted_sum(zip(counts, np.log1p(-np.array(each)), strict=True))))


@lru_cache(maxsize=256)
def _unrepaired(chain: Chain) -> Chain:
    kept = chain.keeping(
        lambda each: (
            each.cause != REPAIR and each.source not in chain.protective and each.target != chain.initial
        )
    )
    return replace(kept, protective=())


async def danger_of(model: BlockModel) -> Danger:
    design, chain = model.design, model.chain
    drivers, life = design.drivers_in_danger, design.life
    restored = design.chain(ends_danger=True)
    unrepaired = Course.of(_unrepaired(chain), drivers, Calendar(life), SIDE_TOLERANCE)
    in_danger = watching(restored, restored.dangerous, drivers, design.calendar)
    await solved([unrepaired, in_danger])
    try:
        curves = occurred(unrepaired.yearly_hazard(), life), time_share(in_danger)
    except RefusalError:  # a law so sharp that only the PFH could follow it: say the worst
        curves = (np.ones_like(year_lengths(life)),) * 2
    return Danger(*curves, long_run_hazard(chain, design.drivers(aged=False), design.calendar))


def measures(
    markov_pfh: Floats,
    without_repair: Floats,
    with_repair: Floats,
    mttdf: float | None,
    service: Service | None,
    life: float,
) -> _Fields:
    unsafe = min(life_mean(with_repair, life), 1.0)
    down = min(life_mean(service.unavailability, life), 1.0) if service else None
    stop_rate = life_mean(service.stop_rate, life) if service else 0.0
    return _Fields(
        mttdf=mttdf,
        safe_availability=1 - unsafe,
        safe_unavailability=unsafe,
        availability=None if down is None else 1 - down,
        unavailability=down,
        mtbf=1 / stop_rate if stop_rate > 1e-300 else None,
        danger_by_year=tuple(occurred(markov_pfh, life).tolist()),
        danger_without_repair=tuple(without_repair.tolist()),
        danger_with_repair=tuple(with_repair.tolist()),
        stop_rate_by_year=tuple(service.stop_rate.tolist()) if service else (),
        unavailability_by_year=tuple(service.unavailability.tolist()) if service else (),
    )
