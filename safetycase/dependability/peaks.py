"""The test intervals at which a load peaks.

A year is at its worst when a test falls at its very end, or on the replacement of a worn part.
EN 50129's formula, which knows no dates, estimates which of them are the worst.
"""

import math
from typing import NamedTuple

import numpy as np

from safetycase.dependability.block_model import BlockModel
from safetycase.dependability.calendar import year_ends, year_lengths
from safetycase.dependability.tries import Tries
from safetycase.life.laws import Floats
from safetycase.model.blocks import EN50129
from safetycase.model.quantities import YEAR

_UNLUCKY_YEARS = 3
_ROOM_FOR_ERROR = 1.25
_REPLACEMENTS = 12  # the first so many of a law, and the last
_GUIDED_TRIES = 4  # halving takes over after these


class _Peak(NamedTuple):
    interval: float
    tests: int  # until the end of its year
    severity: float  # the estimated share that independent faults take of the room that their year leaves
    floor: float  # that year's load without them


def _independent(model: BlockModel) -> Floats:
    return np.maximum(model.pfh(EN50129) - model.common_cause, 0)


def _wait(interval: Floats, year_length: Floats) -> Floats:
    """The mean time since the last test, in a year that ends with one."""
    return np.maximum(interval - year_length / 2, interval / 2)


def _aligned(dates: Floats, interval: float) -> Floats:
    """For each date, the longest interval up to this one that puts a test on it."""
    return dates / np.ceil(dates / interval)


def unlucky(model: BlockModel, interval: float, tries: Tries) -> list[float]:
    """Shorter intervals than the model's that may give a worse year. Each year and replacement has one."""
    design = model.design
    aligned = _aligned(year_ends(design.life), interval)
    # The estimate knows of no second rhythm, and of no stops.
    if design.block.proof_test_coverage == 1 and not tries.of_service:
        aligned = aligned[_doubtful_years(model, interval, tries)]
    cycles = {wear.replace_every for unit in design.units.values() for wear in unit.laws}
    for cycle in filter(None, cycles):
        dates = np.arange(1, math.ceil(design.life / cycle)) * cycle
        aligned = np.append(
            aligned, _aligned(np.append(dates[:_REPLACEMENTS], dates[-_REPLACEMENTS:]), interval)
        )
    return sorted(set(aligned.tolist()))


def _doubtful_years(model: BlockModel, interval: float, tries: Tries) -> list[int]:
    """Those that seem worst, the last, and all in which independent faults may take most of the room left."""
    life, structure = model.design.life, model.design.block.structure
    assert structure
    ends, lengths, common = year_ends(life), year_lengths(life), model.common_cause
    longest = _wait(_aligned(ends, interval), lengths)
    # The integral of the time since the last test gives each year's mean of it, as the tests fall now.
    waited = ends // interval * interval**2 / 2 + (ends % interval) ** 2 / 2
    longer = np.maximum(longest / (np.diff(waited, prepend=0.0) / lengths), 1)
    by_chain = np.maximum(model.pfh() - common, 0) * longer ** (structure.needed - 1)
    by_form = _independent(model) * (longest / (interval / 2)) ** (structure.needed - 1)
    worst = np.argsort(-tries.yearly_loads(common + by_form).max(axis=0), kind="stable")[:_UNLUCKY_YEARS]
    at_most = tries.yearly_loads(common + _ROOM_FOR_ERROR * np.maximum(by_chain, by_form)).max(axis=0)
    return [*worst.tolist(), -1, *np.flatnonzero(at_most > 1).tolist()]


async def first_missed_peak(
    model: BlockModel, within: float, beyond: float, tries: Tries
) -> tuple[float, float | None]:
    """The shortest peak that seems to miss a target, and where its flank may do so. They only steer."""
    peaks, guess = _rising_peaks(model, max(within, YEAR), beyond, tries), None
    low, high, error, attempts = 0, len(peaks), 1.0, 0
    while low < high:
        expected = next((at for at in range(low, high) if peaks[at].severity * error > 1), high - 1)
        peak = peaks[at := expected if (attempts := attempts + 1) <= _GUIDED_TRIES else (low + high) // 2]
        share = (await tries.estimate(peak.interval) - peak.floor) / (1 - peak.floor)
        error = share / peak.severity
        if share > 1:  # an earlier test spares the rest of the year
            high, beyond, guess = at, peak.interval, peak.interval - YEAR / peak.tests * (1 - 1 / share)
        else:
            low = at + 1
    return beyond, guess


def _rising_peaks(model: BlockModel, within: float, beyond: float, tries: Tries) -> list[_Peak]:
    """Those between the two that seem worse than every shorter one."""
    block, life = model.design.block, model.design.life
    assert block.structure
    floors = tries.yearly_loads(model.common_cause)
    if not floors.max() < 1:
        return []
    taken = (tries.yearly_loads(model.common_cause + _independent(model)) - floors) / (1 - floors)
    floor = np.take_along_axis(floors, taken.argmax(axis=0)[None], axis=0)[0]
    intervals = year_ends(life)[:, None] / np.arange(1, math.ceil(life / within) + 1)
    years, earlier = np.nonzero((within < intervals) & (intervals <= beyond))
    order = np.argsort(intervals := intervals[years, earlier], kind="stable")
    longer = _wait(intervals, year_lengths(life)[years]) / (min(block.proof_test or life, life) / 2)
    severity = taken.max(axis=0)[years] * longer ** (block.structure.needed - 1)
    rising = order[np.diff(np.maximum.accumulate(np.maximum(severity[order], 0)), prepend=0) > 0]
    columns = (intervals, earlier + 1, severity, floor[years])
    return list(map(_Peak, *(each[rising].tolist() for each in columns)))
