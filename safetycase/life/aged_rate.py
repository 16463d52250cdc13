"""A unit's dangerous rate as a function of the equipment's age."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from safetycase.life.laws import Floats, Weibull
from safetycase.model.problems import InputError, Problem, suggest
from safetycase.model.project import Aging
from safetycase.model.references import canonical, compact
from safetycase.prediction.rules import family_named
from safetycase.prediction.unit_rate import UnitRate

MAX_REPLACEMENTS = 1000
_EARLY_AGES = 8760.0 * 0.5 ** np.arange(1, 25)  # hours, down to two seconds


@dataclass(frozen=True)
class Wear:
    """What a law adds to a constant rate: its hazard, as far as that lies above `floor`."""

    law: Weibull
    floor: float  # zero for `wear_out`; the constant rate for `life`
    replace_every: float | None

    def breakpoints(self, life: float) -> Floats:
        """The times at which the added rate jumps or bends."""
        cycle = min(self.replace_every or life, life)
        ages = np.concatenate([[0.0], self.law.ages_at_hazard(self.floor)])
        if self.law.starts_steeply:
            ages = np.concatenate([ages, _EARLY_AGES])
        renewals = np.arange(math.ceil(life / cycle)) * cycle
        return np.ravel(renewals[:, None] + ages[ages < cycle])

    def mean(self, start: Floats, end: Floats) -> Floats:
        """The exact mean over each step, provided that no step holds a breakpoint."""
        renewed = np.zeros_like(start)
        if self.replace_every:
            renewed = np.floor((start + end) / 2 / self.replace_every) * self.replace_every
        before, after = (self.law.cumulative_hazard(np.maximum(time - renewed, 0)) for time in (start, end))
        return np.maximum((after - before) / (end - start) - self.floor, 0)


@dataclass(frozen=True)
class AgedRate:
    constant: float
    wear: tuple[tuple[float, Wear], ...] = ()  # each with its weight

    def mean(self, start: Floats, end: Floats) -> Floats:
        total = np.full_like(start, self.constant)
        for weight, wear in self.wear:
            total += weight * wear.mean(start, end)
        return total


def total(rates: Sequence[tuple[float, AgedRate]]) -> AgedRate:
    """The weighted sum, with equal laws gathered."""
    weights: dict[Wear, float] = {}
    for count, rate in rates:
        for weight, wear in rate.wear:
            weights[wear] = weights.get(wear, 0.0) + count * weight
    constant = math.fsum(count * rate.constant for count, rate in rates)
    return AgedRate(constant, tuple((weight, wear) for wear, weight in weights.items()))


def aged_rate(unit: UnitRate, entries: Sequence[Aging], life: float) -> AgedRate:
    """Laws add to each other, and a margin multiplies all that it names, laws included."""
    if problems := [problem for entry in entries for problem in _problems(entry, unit, life)]:
        raise InputError(problems)
    if not entries:
        return AgedRate(unit.dangerous_rate)
    on_parts = [(entry, _wanted(entry)) for entry in entries if entry.refs or entry.family]
    parts = []
    for part in unit.parts:
        # A part with no reference can still be named by its family.
        for ref, count in [*((ref, 1) for ref in part.refs), ("", part.quantity - len(part.refs))]:
            naming = [entry for entry, refs in on_parts if _names(entry, refs, ref, part.family)]
            if count:
                parts.append((count, _aged(AgedRate(part.rate or 0.0), part.rate or 0.0, naming)))
    whole = total(parts) if unit.parts else AgedRate(unit.rate)
    on_unit = [entry for entry in entries if not entry.refs and not entry.family]
    return total([(unit.dangerous_share, _aged(whole, unit.rate, on_unit))])


def _aged(rate: AgedRate, constant: float, entries: Sequence[Aging]) -> AgedRate:
    added = [
        (1.0, Wear(Weibull(law.shape, law.scale), constant if entry.life else 0.0, entry.replace_every))
        for entry in entries
        if (law := entry.wear_out or entry.life)
    ]
    margin = math.prod(entry.margin for entry in entries)
    return total([(margin, AgedRate(rate.constant, (*rate.wear, *added)))])


def _wanted(entry: Aging) -> frozenset[str]:
    return frozenset(map(canonical, entry.refs or ()))


def _names(entry: Aging, wanted: frozenset[str], ref: str, family: str | None) -> bool:
    return (not wanted or canonical(ref) in wanted) and (
        not entry.family or family_named(entry.family) == family
    )


def _problems(entry: Aging, unit: UnitRate, life: float) -> Iterator[Problem]:
    if entry.replace_every and life / entry.replace_every > MAX_REPLACEMENTS:
        what = f"that is over {MAX_REPLACEMENTS} replacements in the service life"
        yield Problem(entry.location_of("replace_every"), what, "check its unit")
    if (entry.refs or entry.family) and not unit.parts:
        yield Problem(entry.location, f"{entry.unit} has no BOM to pick parts from", "name the unit alone")
        return
    parts = [part for part in unit.parts if not entry.family or part.family == family_named(entry.family)]
    if entry.family and not parts:
        families = sorted({part.family for part in unit.parts if part.family})
        what = f"{entry.unit} has no part of the family '{entry.family}'"
        yield Problem(entry.location_of("family"), what, suggest(entry.family, families))
        return
    fitted = {canonical(ref): ref for part in parts for ref in part.refs}
    if missing := [ref for ref in entry.refs or () if canonical(ref) not in fitted]:
        what = f"{entry.unit} has no fitted {entry.family or 'part'} {compact(missing)}"
        yield Problem(entry.location_of("refs"), what, suggest(missing[0], fitted.values()))
