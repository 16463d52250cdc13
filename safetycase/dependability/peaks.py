"""The test intervals at which a load peaks. A year is at its worst when a test falls at its very end.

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


def unlucky(model: BlockModel, interval: float, tries: Tries) -> list[float]:
    """Shorter intervals than the model's that may give a worse year. Each year has one."""
    life = model.design.life
    aligned = year_ends(life) / np.ceil(year_ends(life) / interval)
    if model.design.block.proof_test_coverage == 1:  # or a second rhythm spoils the estimate
        longer = _wait(aligned, year_lengths(life)) / (interval / 2)
        loads = tries.yearly_loads(model.common_cause + _independent(model) * longer).max(axis=0)
        aligned = aligned[[*np.argsort(-loads, kind="stable")[:_UNLUCKY_YEARS], -1]]
    return sorted(set(aligned.tolist()))


async def first_missed(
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
