"""Cuts each segment of the life into steps of constant rates."""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np

from safetycase.dependability.calendar import Calendar, fine_steps
from safetycase.dependability.driven import Blend, DrivenChain, laws_of
from safetycase.life.laws import Floats

# A segment is solved once for each count, with that many equal steps. Each is a power of two.
Counts = tuple[int, ...]

_GAUSS_POINTS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)


def cut_at_crossings(driven: DrivenChain, calendar: Calendar) -> Calendar:
    """Also where another of a driver's candidates becomes the highest.

    The first steps would all miss such a bend near a segment's end, and so seem to have converged.
    """
    if not driven.blends or len(driven.table) == len(driven.firsts):
        return calendar
    drivers = (rows for rows in np.split(driven.table, driven.firsts[1:]) if len(rows) > 1)
    bends = (each for rows in drivers for each in _crossings(driven.blends, rows.tobytes(), calendar.life))
    return calendar._replace(bends=tuple(bends))


@lru_cache(maxsize=1024)
def _crossings(blends: tuple[Blend, ...], candidates: bytes, life: float) -> list[float]:
    fine, table = fine_steps(life, laws_of(blends)), np.frombuffer(candidates).reshape(-1, 1 + len(blends))
    ages = (fine.starts[:, None] + fine.lengths[:, None] * _GAUSS_POINTS).ravel()
    with np.errstate(over="ignore", invalid="ignore"):
        rates = table[:, :1] + table[:, 1:] @ added_hazards(blends, fine.starts, fine.lengths, (2,)).reshape(
            len(blends), -1
        )
        highest = rates.argmax(axis=0)
        at = np.flatnonzero(highest[:-1] != highest[1:])
        before, after = (rates[highest[at], each] - rates[highest[at + 1], each] for each in (at, at + 1))
        found = ages[at] + (ages[at + 1] - ages[at]) * before / (before - after)
    return [each for each in found.tolist() if 0 < each < life]


def added_hazards(blends: tuple[Blend, ...], starts: Floats, lengths: Floats, counts: Counts) -> Floats:
    """[blend, segment, step], with the steps of one count after those of the other."""
    begin, end = (starts[:, None] + lengths[:, None] * _edges(counts)).reshape(2, -1)
    added = np.zeros((len(blends), len(begin)))
    with np.errstate(over="ignore", invalid="ignore"):
        for row, blend in zip(added, blends, strict=True):
            for weight, wear in blend:
                row += weight * _spread(wear.mean(begin, end))
    return added.reshape(len(blends), len(starts), sum(counts))


@lru_cache
def _edges(counts: Counts) -> Floats:
    """Where the steps begin, and where they end, as shares of a segment."""
    return np.array([pair for count in counts for pair in pairwise(np.arange(count + 1) / count)]).T[:, None]


def _spread(means: Floats) -> Floats:
    """Moves each pair of steps apart to the two Gauss points, keeping their mean.

    PFH goes with the square of a rate or more, which step means alone would understate.
    """
    early, late = means[0::2], means[1::2]
    middle = (early + late) / 2
    offset = np.minimum(np.maximum((late - early) / math.sqrt(3), -middle), middle)
    early[...], late[...] = middle - offset, middle + offset
    return means
