"""The times of each axle at two sensors become the gaps between axles, each with its error.

Each axle gives one speed. The speed between axles is kriged with the acceleration as a random walk: a
smoothing spline that also knows its own error. Every constant here is this tool's assumption.
"""

import numpy as np

from safetycase.life.laws import Floats
from safetycase.model.frozen import frozen
from safetycase.model.language import mark, tr

LONGEST_PAUSE = 30.0  # s between two axles of a moving train
STOPS = mark("it stops over the sensors, or is so slow that it may have")

_SLOWEST = 0.5  # m/s
_WANDER = 0.02  # m²/s⁵: the acceleration drifts by about 0.45 m/s² in 10 s
_LEAST_JITTER = 100e-6  # s, one standard deviation
_NEIGHBOURS = 24  # axles that bear on one gap
_SIGMAS = 4
_WORST_ERROR = 0.5  # of a gap
_REACH = 10.0  # m from a train's end, within which another axle might be standing


class UnidentifiedError(Exception):
    """Its text says why the train cannot be identified with certainty."""


@frozen
class Motion:
    gaps: tuple[float, ...]
    errors: tuple[float, ...]  # how far each gap may be off
    speed: float  # the mean, from the first axle to the last
    acceleration: float  # likewise
    acceleration_error: float  # one standard deviation
    rests_nearby: bool  # just before its first axle or just after its last


@frozen
class _Speeds:
    times: Floats
    values: Floats
    variances: Floats

    def mean(self, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
        """The mean speed in each span, and its standard error. The covariance is _WANDER |lag|³ / 12."""
        size = min(_NEIGHBOURS, len(self.times))
        middles, spans = (starts + ends) / 2, (ends - starts)[:, None]
        first = np.clip(np.searchsorted(self.times, middles) - size // 2, 0, len(self.times) - size)
        near = first[:, None] + np.arange(size)
        lags = self.times[near] - middles[:, None]

        system = np.zeros((len(near), size + 2, size + 2))
        system[:, :size, :size] = _WANDER / 12 * abs(lags[:, :, None] - lags[:, None, :]) ** 3
        system[:, range(size), range(size)] = self.variances[near]
        # These two rows make the estimate exact under any constant acceleration.
        system[:, size, :size] = system[:, :size, size] = 1
        system[:, size + 1, :size] = system[:, :size, size + 1] = lags

        after, before = lags + spans / 2, lags - spans / 2
        shared = _WANDER / 48 * (after * abs(after) ** 3 - before * abs(before) ** 3) / spans
        wanted = np.hstack([shared, np.ones_like(spans), np.zeros_like(spans)])
        weights = np.linalg.solve(system, wanted[:, :, None])[:, :, 0]
        variances = _WANDER / 120 * spans[:, 0] ** 3 - (weights * wanted).sum(axis=1)
        return (weights[:, :size] * self.values[near]).sum(axis=1), np.sqrt(abs(variances))


def measure(entering: Floats, leaving: Floats, distance: float) -> Motion:
    """From each axle's time at the sensor that it reaches first, and at the other."""
    pauses, transits = np.diff(entering), leaving - entering
    if pauses.min() == 0:
        raise UnidentifiedError(tr("a sensor gives the same time twice"))
    if pauses.max() > LONGEST_PAUSE or transits.max() > distance / _SLOWEST:
        raise UnidentifiedError(tr(STOPS))
    speeds = _speeds(entering, leaving, distance)
    starts, ends = entering[:-1], entering[1:]
    midway, doubt = speeds.mean(starts + 0.4 * pauses, ends - 0.4 * pauses)
    if ((midway - _SIGMAS * doubt < _SLOWEST) & (pauses > 1)).any():  # no stop fits in a second
        raise UnidentifiedError(tr(STOPS))
    means, deviations = speeds.mean(starts, ends)
    if (_SIGMAS * deviations > _WORST_ERROR * means).any():
        raise UnidentifiedError(tr("its times are too uneven to measure the gaps between axles"))

    head, tail = entering[0], entering[-1]
    instants = np.array([head - 1, head, tail, tail + 1])
    (earlier, first, last, later), errors = speeds.mean(instants - 0.005, instants + 0.005)
    return Motion(
        gaps=tuple((means * pauses).tolist()),
        errors=tuple((_SIGMAS * deviations * pauses).tolist()),
        speed=float(means @ pauses / (tail - head)),
        acceleration=float((last - first) / (tail - head)),
        acceleration_error=float((errors[1] + errors[2]) / (tail - head)),
        rests_nearby=_halts(first, earlier - first) or _halts(last, later - last),
    )


def _halts(speed: float, acceleration: float) -> bool:
    return bool(speed**2 + 2 * min(acceleration, 0) * _REACH < (2 * _SLOWEST) ** 2)


def _speeds(entering: Floats, leaving: Floats, distance: float) -> _Speeds:
    """The jitter is raised until it explains how far each speed lies off the line between its neighbours."""
    times, values = (entering + leaving) / 2, distance / (leaving - entering)
    per_jitter = 2 * (values**2 / distance) ** 2
    before, after = np.diff(times)[:-1], np.diff(times)[1:]
    share = after / (before + after)
    off = values[1:-1] - share * values[:-2] - (1 - share) * values[2:]
    noise = per_jitter[1:-1] + share**2 * per_jitter[:-2] + (1 - share) ** 2 * per_jitter[2:]
    wander = _WANDER / 3 * (before * after) ** 2 / (before + after)
    jitter = max(_LEAST_JITTER, _tick(np.concatenate([entering, leaving])) / 2)
    while (off**2 / (jitter**2 * noise + wander)).sum() > 1.5 * len(off):
        jitter *= 1.2
    return _Speeds(times, values, jitter**2 * per_jitter)


def _tick(times: Floats) -> float:
    """The step of a coarse clock. At a steady speed it rounds each transit alike, which no scatter shows."""
    return float(np.gcd.reduce(np.rint((times - times[0]) * 1e6).astype(np.int64))) / 1e6
