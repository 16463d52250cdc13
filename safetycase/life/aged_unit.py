"""What a project's ageing entries make of a unit's rates."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property

from safetycase.life.aged_rate import AgedRate, Wear, total
from safetycase.life.entries import EntriesByUnit, Entry, by_unit
from safetycase.model.failure_modes import PROTECTIVE
from safetycase.model.frozen import frozen
from safetycase.prediction.assembly import Assembly, Finder

Effect = Finder | str  # who finds a dangerous failure, or PROTECTIVE
_Rates = Callable[[Assembly, tuple[Entry, ...]], Mapping[Effect, AgedRate]]  # under inherited entries


@frozen
class UnitInput:
    """A unit's rates, as a block or a tree takes them."""

    constant: Mapping[Finder, AgedRate]  # the dangerous ones
    aged: Mapping[Finder, AgedRate]
    protective: AgedRate
    complete: bool

    def dangerous(self, *, aged: bool) -> AgedRate:
        return total([(1, rate) for rate in (self.aged if aged else self.constant).values()])

    def changed(self, change: Callable[[AgedRate], AgedRate]) -> "UnitInput":
        """With each dangerous rate changed."""
        constant, aged = (
            {key: change(rate) for key, rate in each.items()} for each in (self.constant, self.aged)
        )
        return replace(self, constant=constant, aged=aged)

    @cached_property
    def laws(self) -> tuple[Wear, ...]:
        return tuple(wear for rate in (*self.aged.values(), self.protective) for _, wear in rate.wear)

    def replaced(self, intervals: Mapping[int, float]) -> "UnitInput":
        """With other intervals of replacement for the laws of these entries."""

        def change(rate: AgedRate) -> AgedRate:
            return AgedRate(rate.constant, tuple((n, each.replaced(intervals)) for n, each in rate.wear))

        return replace(self.changed(change), protective=change(self.protective))

    def scaled(self, factor: float) -> "UnitInput":
        return self.changed(lambda rate: total([(factor, rate)]))


def _by_effect(terms: Iterable[tuple[float, Mapping[Effect, float], AgedRate]]) -> dict[Effect, AgedRate]:
    """The sum of weighted rates, each divided as its split says."""
    gathered: dict[Effect, list[tuple[float, AgedRate]]] = {}
    for weight, split, rate in terms:
        for effect, share in split.items():
            gathered.setdefault(effect, []).append((weight * share, rate))
    return {effect: total(each) for effect, each in gathered.items()}


def _effects(dangerous: Mapping[Finder, float], protective: float) -> dict[Effect, float]:
    return dict([*dangerous.items(), (PROTECTIVE, protective)])


def unit_inputs(units: Mapping[str, Assembly], aging: Sequence[Entry]) -> dict[str, UnitInput]:
    new, old = _rates_with({}), _rates_with(by_unit(aging))
    return {name: _input(unit, new(unit, ()), old(unit, ())) for name, unit in units.items()}


def _rates_with(aging: EntriesByUnit) -> _Rates:
    @cache  # a unit that many others hold is worked out once
    def rates(unit: Assembly, inherited: tuple[Entry, ...]) -> Mapping[Effect, AgedRate]:
        return _aged_rates(unit, aging.get(unit.name, ()), inherited, rates)

    return rates


def _input(unit: Assembly, new: Mapping[Effect, AgedRate], old: Mapping[Effect, AgedRate]) -> UnitInput:
    constant, aged = (
        {effect: rate for effect, rate in rates.items() if not isinstance(effect, str)}
        for rates in (new, old)
    )
    return UnitInput(constant, aged, old[PROTECTIVE], unit.result.complete)


def _aged_rates(
    unit: Assembly, own: Sequence[Entry], inherited: Sequence[Entry], rates_of: _Rates
) -> dict[Effect, AgedRate]:
    """Laws add to each other, and a margin multiplies all that it names.

    An entry that names a family reaches the parts of the units inside, too.
    """
    if not own and not inherited and not unit.contents:
        return {each: AgedRate(rate) for each, rate in _effects(unit.dangerous, unit.protective_rate).items()}
    on_parts = [entry for entry in (*inherited, *own) if not entry.on_whole_unit]
    terms: list[tuple[float, Mapping[Effect, float], AgedRate]] = []
    for piece in unit.pieces:
        naming = [entry for entry in on_parts if entry.names(piece)]
        rate = AgedRate(piece.rate, _wear(naming, piece.rate))
        terms.append((piece.count * _margin(naming), _effects(piece.split, piece.protective), rate))
    for count, inner in unit.contents:
        rates = rates_of(inner, tuple(entry for entry in on_parts if not entry.declared.refs))
        terms += [(count, {effect: 1.0}, rate) for effect, rate in rates.items()]
    on_unit = [entry for entry in own if entry.on_whole_unit]
    terms.append((1.0, _split_of(unit), AgedRate(0.0, _wear(on_unit, unit.result.rate))))
    return _by_effect((weight * _margin(on_unit), split, rate) for weight, split, rate in terms)


def _split_of(unit: Assembly) -> Mapping[Effect, float]:
    """A law for the whole unit divides as its constant rate does."""
    if whole := unit.result.rate:
        return {each: rate / whole for each, rate in _effects(unit.dangerous, unit.protective_rate).items()}
    if len(unit.pieces) == 1 and not unit.contents:
        return _effects(unit.pieces[0].split, unit.pieces[0].protective)
    return _effects({(): 1.0}, 0.0)


def _margin(entries: Sequence[Entry]) -> float:
    return math.prod(entry.declared.margin for entry in entries)


def _wear(entries: Sequence[Entry], constant: float) -> tuple[tuple[float, Wear], ...]:
    return tuple(
        (1.0, Wear(entry.number, law, constant if entry.declared.life else 0.0, entry.declared.replace_every))
        for entry in entries
        if (law := entry.acting_law)
    )
