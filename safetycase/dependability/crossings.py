"""The ages at which another of a driver's candidates becomes the highest, as one channel overtakes another.

The rate bends there. The first steps could all miss that near a segment's end, and seem to have converged.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from safetycase.dependability.calendar import Calendar, fine_steps
from safetycase.dependability.driven import Blend, DrivenChain, laws_of
from safetycase.life.laws import Floats
from safetycase.life.roots import changes

_SAMPLES = np.linspace(0, 1, 9).clip(1e-6, 1 - 1e-6)  # of a fine step, at whose ends a rate may jump
_PARTS, _NARROWINGS = 32, 4


def cut_at_crossings(driven: DrivenChain, calendar: Calendar) -> Calendar:
    if not driven.blends or not driven.has_rivals:
        return calendar
    drivers = (rows for rows in np.split(driven.table, driven.firsts[1:]) if len(rows) > 1)
    bends = (each for rows in drivers for each in _crossings(driven.blends, rows.tobytes(), calendar.life))
    return calendar._replace(bends=tuple(bends))


@lru_cache(maxsize=1024)
def _crossings(blends: tuple[Blend, ...], candidates: bytes, life: float) -> list[float]:
    table = np.frombuffer(candidates).reshape(-1, 1 + len(blends))

    def highest(times: Floats) -> NDArray[np.intp]:
        with np.errstate(over="ignore", invalid="ignore"):
            added = [sum(weight * wear.at(times) for weight, wear in each) for each in blends]
            found: NDArray[np.intp] = (table[:, :1] + table[:, 1:] @ np.array(added)).argmax(axis=0)
        return found

    fine = fine_steps(life, laws_of(blends))
    times = (fine.starts[:, None] + fine.lengths[:, None] * _SAMPLES).ravel()
    return changes(highest, times, highest(times), _PARTS, _NARROWINGS)
