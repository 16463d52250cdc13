"""Where, and by how much, a constant rate understates a life law.

Ratio(t) is the law's density over the exponential one. Unless a rate is given, the means are equal.
"""

import math
from itertools import pairwise

import numpy as np

from safetycase.life.laws import Exponential, Floats, LifeLaw
from safetycase.life.roots import changes
from safetycase.model.export import Exportable
from safetycase.model.frozen import frozen

MAX_INTERVALS = 10_000
_REACH = 1e9  # ages are searched from this far below the mean lives to this far above
_ROUNDING = 1e-12
_PARTS, _NARROWINGS = 128, 7  # these take a crossing to the last digit
_AROUND = np.linspace(0, 1, 41)


@frozen
class Span:
    start: float
    end: float | None  # None where it never ends


@frozen
class Understatement(Exportable):
    law: str
    rate: float
    # The highest summit of Ratio(t); None without one, as for a shape below one. Where Ratio(t) is
    # unbounded at either end, it passes that summit there.
    peak_ratio: float | None
    peak_age: float | None
    unbounded_at_start: bool  # a shape below one
    unbounded_in_tail: bool  # a shape below one, and every lognormal law
    spans: tuple[Span, ...]  # Ratio(t) is above one
    hazard_spans: tuple[Span, ...]  # the hazard is above the rate: this is what a PFH follows
    interval: float
    interval_ratios: tuple[float | None, ...]  # from age zero on; None where too large for a number


def density_ratio(law: LifeLaw, age: Floats, rate: float | None = None) -> Floats:
    with np.errstate(over="ignore"):
        return np.exp(_log_ratio(law, _constant(law, rate), age))


def interval_ratios(law: LifeLaw, edges: Floats, rate: float | None = None) -> Floats:
    """The law's probability of failing between neighbouring edges, over the constant rate's."""
    start, end = edges[:-1], edges[1:]
    with np.errstate(over="ignore"):
        return np.exp(law.log_probability(start, end) - _constant(law, rate).log_probability(start, end))


def understatement(
    law: LifeLaw, rate: float | None = None, *, until: float | None = None, interval: float | None = None
) -> Understatement:
    """The intervals reach `until`, or twice the mean life. Unless their length is given, there are 20."""
    constant = _constant(law, rate)
    until = until or 2 * law.mean
    interval = interval or until / 20
    if not 0 < until / interval <= MAX_INTERVALS:
        raise ValueError(f"there must be 1 to {MAX_INTERVALS} intervals")
    edges = np.arange(math.ceil(until / interval - _ROUNDING) + 1.0) * interval
    ages = _ages(law, constant)
    ratios = _log_ratio(law, constant, ages)
    peak_age = _peak_age(law, constant, ages, ratios)
    *ends, at_peak = _log_ratio(law, constant, np.array([0.0, ages[-1] / 2, ages[-1], peak_age or ages[1]]))
    place = ages.searchsorted(peak_age or ages[1])
    spans = _spans(
        law, constant, np.insert(ages, place, peak_age or ages[1])[1:], np.insert(ratios, place, at_peak)[1:]
    )
    return Understatement(
        law=law.name,
        rate=rate or 1 / law.mean,
        peak_ratio=None if peak_age is None else finite(density_ratio(law, np.array([peak_age]), rate)[0]),
        peak_age=peak_age,
        unbounded_at_start=bool(ends[0] == np.inf),
        unbounded_in_tail=bool(spans and spans[-1].end is None and ends[2] > ends[1]),
        spans=spans,
        hazard_spans=_hazard_spans(law, 1 / constant.mean),
        interval=interval,
        interval_ratios=tuple(map(finite, interval_ratios(law, edges, rate))),
    )


def finite(value: float) -> float | None:
    """JSON has no infinity."""
    return float(value) if math.isfinite(value) else None


def _constant(law: LifeLaw, rate: float | None) -> Exponential:
    if not 0 < law.mean < math.inf or not (rate is None or 0 < rate < math.inf):
        raise ValueError("the law's mean and the constant rate must be finite and above zero")
    return Exponential(law.mean if rate is None else 1 / rate)


def _log_ratio(law: LifeLaw, constant: Exponential, age: Floats) -> Floats:
    """Zero within rounding, so that a law which is the constant rate in another form shows no difference."""
    reference = constant.log_density(age)
    difference = law.log_density(age) - reference
    return np.where(np.abs(difference) > _ROUNDING * np.abs(reference), difference, 0.0)


def _ages(law: LifeLaw, constant: Exponential) -> Floats:
    """From zero. The law's own quantiles are among them, or a narrow law would slip through."""
    shorter, longer = sorted((law.mean, constant.mean))
    own = np.array([law.age_at_probability(share) for share in (1e-9, 1e-3, 0.1, 0.5, 0.9, 0.999)])
    spread = np.exp(np.linspace(math.log(shorter / _REACH), math.log(longer * _REACH), 4000))
    ages = np.sort(np.concatenate([spread, own[own > 0]]), kind="stable")  # quick where most are in order
    return np.concatenate([[0.0], ages[:1], ages[1:][ages[1:] > ages[:-1] * (1 + 1e-7)]])


def _peak_age(law: LifeLaw, constant: Exponential, ages: Floats, ratios: Floats) -> float | None:
    if math.isfinite(ratios[0]) and ratios[0] >= ratios.max() - _ROUNDING:
        return 0.0
    summits = 1 + np.flatnonzero((ratios[1:-1] > ratios[:-2]) & (ratios[1:-1] >= ratios[2:]))
    summits = summits[ratios[summits] > ratios[-1]] if math.isfinite(ratios[0]) else summits
    if not summits.size:
        return None
    best = int(summits[np.argmax(ratios[summits])])
    for _ in range(6):
        ages = ages[best - 1] + (ages[best + 1] - ages[best - 1]) * _AROUND
        best = 1 + int(np.argmax(_log_ratio(law, constant, ages[1:-1])))
    return float(ages[best])


def _spans(law: LifeLaw, constant: Exponential, ages: Floats, ratios: Floats) -> tuple[Span, ...]:
    above = ratios > 0
    crossings = changes(lambda each: _log_ratio(law, constant, each) > 0, ages, above, _PARTS, _NARROWINGS)
    edges = [0.0, *crossings] if above[0] else crossings
    ends: list[float | None] = [*edges[1::2], None]
    return tuple(map(Span, edges[::2], ends))


def _hazard_spans(law: LifeLaw, rate: float) -> tuple[Span, ...]:
    edges = [0.0, *law.ages_at_hazard(rate).tolist(), math.inf]
    return tuple(
        Span(start, finite(end))
        for start, end in pairwise(edges)
        if end > start
        and law.hazard(np.array([min((start + end) / 2, 2 * start + law.mean)]))[0] > rate * (1 + _ROUNDING)
    )
