"""A failure rate as a function of the equipment's age."""

import math
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache

import numpy as np

from safetycase.life.laws import Floats, LifeLaw
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError

MAX_RATE = 1e15
_EARLY_AGES = 8760.0 * 0.5 ** np.arange(1, 25)  # hours, down to two seconds


@lru_cache(maxsize=4096)
def _crossings(law: LifeLaw, hazard: float) -> Floats:
    return law.ages_at_hazard(hazard)


@frozen
class Wear:
    """What a law adds to a constant rate: its hazard, as far as that lies above `floor`."""

    entry: int  # the number of the ageing entry that gives it
    law: LifeLaw
    floor: float  # zero for `wear_out`; the constant rate for `life`
    replace_every: float | None

    def __hash__(self) -> int:
        return self.entry  # quick, and it tells most apart

    def replaced(self, intervals: Mapping[int, float]) -> "Wear":
        """With another interval of replacement, if its entry has one there."""
        return Wear(self.entry, self.law, self.floor, intervals.get(self.entry, self.replace_every))

    def breakpoints(self, life: float) -> Floats:
        """The times at which the added rate jumps or bends."""
        cycle = min(self.replace_every or life, life)
        ages = np.concatenate([[0.0], _crossings(self.law, self.floor)])
        if self.law.starts_steeply:
            ages = np.concatenate([ages, _EARLY_AGES])
        renewals = np.arange(math.ceil(life / cycle)) * cycle
        return np.ravel(renewals[:, None] + ages[ages < cycle])

    def at(self, times: Floats) -> Floats:
        return np.maximum(self.law.hazard(times % (self.replace_every or math.inf)) - self.floor, 0)

    def mean(self, start: Floats, end: Floats) -> Floats:
        """The exact mean over each step, provided that no step holds a breakpoint."""
        ages = np.array([start, end])
        if self.replace_every:
            ages = np.maximum(ages - np.floor((start + end) / 2 / self.replace_every) * self.replace_every, 0)
        before, after = self.law.cumulative_hazard(ages.ravel()).reshape(2, -1)
        return np.maximum((after - before) / (end - start) - self.floor, 0)


@frozen
class AgedRate:
    constant: float
    wear: tuple[tuple[float, Wear], ...] = ()  # each with its weight

    def __bool__(self) -> bool:
        return bool(self.constant or self.wear)


ZERO = AgedRate(0.0)


@frozen
class RateTable:
    """Rates in terms of the laws that they share."""

    laws: tuple[Wear, ...]
    rows: tuple[tuple[float, ...], ...]  # of each rate: its constant, then its weight of each law

    @classmethod
    def of(cls, rates: Collection[AgedRate]) -> "RateTable":
        laws = tuple({wear: None for rate in rates for _, wear in rate.wear})
        rows = []
        for rate in rates:
            row = [rate.constant] + [0.0] * len(laws)
            for weight, wear in rate.wear:
                row[1 + laws.index(wear)] += weight
            rows.append(tuple(row))
        return cls(laws, tuple(rows))

    def means(self, start: Floats, end: Floats) -> Floats:
        """[rate, step]. No step may hold a breakpoint of the laws."""
        with np.errstate(over="ignore", invalid="ignore"):
            added = np.array([np.ones(len(start)), *(wear.mean(start, end) for wear in self.laws)])
            return bounded(np.array(self.rows).reshape(-1, len(added)) @ added)


def bounded(rates: Floats) -> Floats:
    if not rates.max(initial=0.0) <= MAX_RATE:
        raise RefusalError(
            "a failure rate grows past any real value", "check the rates, loads and ageing laws"
        )
    return rates


@lru_cache(maxsize=256)
def breakpoints(laws: tuple[Wear, ...], life: float) -> bytes:
    """An array's bytes, which can be a key. Empty without a law."""
    return np.concatenate([np.empty(0), *(wear.breakpoints(life) for wear in laws)]).tobytes()


def total(rates: Sequence[tuple[float, AgedRate]]) -> AgedRate:
    """The weighted sum, with equal laws gathered."""
    if len(rates) == 1 and len((only := rates[0][1]).wear) < 2:  # the usual case, with nothing to gather
        count = rates[0][0]
        return AgedRate(count * only.constant, tuple([(count * n, law) for n, law in only.wear if count * n]))
    weights: dict[Wear, float] = {}
    for count, rate in rates:
        for weight, wear in rate.wear:
            weights[wear] = weights.get(wear, 0.0) + count * weight
    constant = math.fsum(count * rate.constant for count, rate in rates)
    return AgedRate(constant, tuple((weight, wear) for wear, weight in weights.items() if weight))
