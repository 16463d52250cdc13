"""The mean time to dangerous failure, at constant rates and however far past the service life it lies."""

import math
from collections.abc import Sequence

import numpy as np

from safetycase.dependability.calendar import OVERHAUL, PROOF_TEST, Calendar, counted_sum
from safetycase.dependability.chain import Chain
from safetycase.dependability.driven import DrivenChain, Drivers
from safetycase.dependability.solver import doubled_hazards
from safetycase.dependability.timeline import spans
from safetycase.life.laws import Floats
from safetycase.model.quantities import YEAR

# Over times that double, the trapezoid rule integrates a smooth survival curve to five digits.
_TIMES = YEAR * 2.0 ** np.arange(-40, 400)
_HALVINGS = 24
_CERTAIN = 40.0  # a cumulative hazard at which survival no longer counts


def long_run_hazard(chain: Chain, drivers: Drivers, calendar: Calendar) -> Floats:
    """The cumulative hazard at each of _TIMES."""
    test, overhaul = calendar.proof_test, calendar.overhaul
    interval = min(test or YEAR, overhaul or math.inf)
    driven = DrivenChain.of(chain, drivers)
    early = interval * 2.0 ** np.arange(-_HALVINGS, 1)
    solved = spans(driven, early)
    times, hazards = early.tolist(), solved.hazard[:, 0].tolist()
    doubled = [solved[-1].followed_by(chain.tests[PROOF_TEST]) if test else solved[-1]]
    time = interval
    while overhaul and 2 * time < overhaul:
        doubled.append(doubled[-1].then(doubled[-1]))
        times.append(time := 2 * time)
        hazards.append(doubled[-1].hazard[0])
    cycle = doubled[-1]
    if overhaul:
        tests = math.ceil(overhaul / interval * (1 - 1e-12)) - 1
        cycle = spans(driven, np.array([overhaul - tests * interval]))[0]
        for bit, each in enumerate(doubled):
            cycle = each.then(cycle) if tests >> bit & 1 else cycle
        cycle = cycle.followed_by(chain.tests[OVERHAUL])
        times.append(time := overhaul)
        hazards.append(cycle.hazard[0])
    for hazard in doubled_hazards(cycle) if 0 < hazards[-1] < _CERTAIN else ():
        times.append(time := 2 * time)
        hazards.append(hazard)
        if hazard >= _CERTAIN or time >= _TIMES[-1]:
            break
    return _on_common_times(np.array(times), np.array(hazards))


def _on_common_times(times: Floats, hazards: Floats) -> Floats:
    """A power law between the given times, and their mean rate outside."""
    known = hazards > 0
    if not known.any():
        return np.zeros_like(_TIMES)
    mean_rates = np.log(hazards[known]) - np.log(times[known])
    rates: Floats = np.exp(np.interp(np.log(_TIMES), np.log(times[known]), mean_rates))
    return _TIMES * rates


def mean_time(hazards: Sequence[tuple[int, Floats]]) -> float | None:
    """Of so many copies of each in series. None where danger never comes."""
    survival = np.exp(-counted_sum(hazards))
    return None if survival[-1] > 1e-9 else float(survival @ _TIMES) * math.log(2)
