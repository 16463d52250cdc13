"""A unit's dangerous rate as a function of the equipment's age."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from safetycase.life.laws import Floats, Weibull
from safetycase.model.problems import Problem
from safetycase.model.project import Aging
from safetycase.model.references import canonical
from safetycase.prediction.assembly import Assembly, Finder, Piece
from safetycase.prediction.rules import family_named
from safetycase.prediction.selection import missing_family, missing_parts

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
    return AgedRate(constant, tuple((weight, wear) for wear, weight in weights.items() if weight))


def by_finder(terms: Iterable[tuple[float, Mapping[Finder, float], AgedRate]]) -> dict[Finder, AgedRate]:
    """The sum of weighted rates, each divided as its split says."""
    gathered: dict[Finder, list[tuple[float, AgedRate]]] = {}
    for weight, split, rate in terms:
        for finder, share in split.items():
            gathered.setdefault(finder, []).append((weight * share, rate))
    return {finder: total(each) for finder, each in gathered.items()}


def aged_rates(
    unit: Assembly, aging: Sequence[Aging], inherited: Sequence[Aging] = ()
) -> dict[Finder, AgedRate]:
    """The unit's dangerous rates. Laws add to each other, and a margin multiplies all that it names.

    An entry that names a family reaches the parts of the units inside, too.
    """
    own = [entry for entry in aging if entry.unit == unit.name]
    if not own and not inherited and not unit.contents:
        return {finder: AgedRate(rate) for finder, rate in unit.dangerous.items()}
    on_parts = [(entry, _wanted(entry)) for entry in (*inherited, *own) if entry.refs or entry.family]
    terms: list[tuple[float, Mapping[Finder, float], AgedRate]] = []
    for piece in unit.pieces:
        naming = [entry for entry, refs in on_parts if _names(entry, refs, piece)]
        terms.append(
            (piece.count * _margin(naming), piece.split, AgedRate(piece.rate, _wear(naming, piece.rate)))
        )
    for count, inner in unit.contents:
        rates = aged_rates(inner, aging, [entry for entry, refs in on_parts if not refs])
        terms += [(count, {finder: 1.0}, rate) for finder, rate in rates.items()]
    on_unit = [entry for entry in own if not entry.refs and not entry.family]
    terms.append((1.0, _split_of(unit), AgedRate(0.0, _wear(on_unit, unit.result.rate))))
    return by_finder((weight * _margin(on_unit), split, rate) for weight, split, rate in terms)


def _split_of(unit: Assembly) -> Mapping[Finder, float]:
    """A law for the whole unit divides as its constant rate does."""
    if unit.result.rate:
        return {finder: rate / unit.result.rate for finder, rate in unit.dangerous.items()}
    return unit.pieces[0].split if len(unit.pieces) == 1 and not unit.contents else {(): 1.0}


def _margin(entries: Sequence[Aging]) -> float:
    return math.prod(entry.margin for entry in entries)


def _wear(entries: Sequence[Aging], constant: float) -> tuple[tuple[float, Wear], ...]:
    return tuple(
        (1.0, Wear(Weibull(law.shape, law.scale), constant if entry.life else 0.0, entry.replace_every))
        for entry in entries
        if (law := entry.wear_out or entry.life)
    )


def _wanted(entry: Aging) -> frozenset[str]:
    return frozenset(map(canonical, entry.refs or ()))


def _names(entry: Aging, wanted: frozenset[str], piece: Piece) -> bool:
    named = not wanted or not wanted.isdisjoint(map(canonical, piece.refs))
    return named and (not entry.family or family_named(entry.family) == piece.family)


def aging_problems(entry: Aging, unit: Assembly, life: float) -> Iterator[Problem]:
    if entry.replace_every and life / entry.replace_every > MAX_REPLACEMENTS:
        what = f"that is over {MAX_REPLACEMENTS} replacements in the service life"
        yield Problem(entry.location_of("replace_every"), what, "check its unit")
    if entry.refs and not unit.result.parts:
        yield Problem(entry.location, f"{entry.unit} has no BOM to pick parts from", "name the unit alone")
    elif entry.family and family_named(entry.family) not in unit.families:
        yield missing_family(entry, unit.families)
    else:
        fitted = {
            canonical(ref): ref
            for each in unit.pieces
            if _names(entry, frozenset(), each)
            for ref in each.refs
        }
        if missing := [ref for ref in entry.refs or () if canonical(ref) not in fitted]:
            yield missing_parts(entry, missing, fitted.values())
