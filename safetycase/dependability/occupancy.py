"""The share of each year that a chain spends in some of its states."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from safetycase.dependability.calendar import Calendar
from safetycase.dependability.chain import Chain, Transition
from safetycase.dependability.course import Course
from safetycase.dependability.driven import Drivers
from safetycase.life.laws import Floats

SIDE_TOLERANCE = 1e-3  # with ageing, on the figures that stand beside the PFH

# A leak this small disturbs nothing, and the solver still measures it to full relative accuracy.
_LEAK = 1e-30
_SINK = "\0sink"


def watching(chain: Chain, states: tuple[str, ...], drivers: Drivers, calendar: Calendar) -> Course:
    """Here every state takes its time, and none absorbs unless nothing leads out of it."""
    return Course.of(_leaking(chain, states), drivers, calendar, SIDE_TOLERANCE)


def time_share(watched: Course) -> Floats:
    return np.minimum(watched.yearly_hazard() / _LEAK, 1.0)


@lru_cache(maxsize=256)
def _leaking(chain: Chain, states: tuple[str, ...]) -> Chain:
    leaks = tuple(Transition(state, _SINK, "", _LEAK) for state in dict.fromkeys(states))
    return replace(chain, dangerous=(_SINK,), protective=(), transitions=chain.transitions + leaks)
