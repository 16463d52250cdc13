"""A function's yearly figures, from its blocks in series or from its fault tree."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from types import MappingProxyType

import numpy as np

from safetycase.dependability.block_model import BlockModel, yearly_rate
from safetycase.dependability.calendar import counted_sum, life_mean, summed, year_lengths
from safetycase.dependability.measures import any_of
from safetycase.dependability.service import Service
from safetycase.dependability.trees.diagram import Diagram
from safetycase.life.aged_rate import ZERO, AgedRate
from safetycase.life.aged_unit import UnitInput
from safetycase.life.laws import Floats
from safetycase.model.blocks import MARKOV
from safetycase.model.frozen import frozen, frozen_unique
from safetycase.model.functions import Function, TreeEvent
from safetycase.model.quantities import YEAR

_ALMOST_CERTAIN = 1 - 1e-6
NOTHING_INSTEAD: Mapping[str, Floats] = MappingProxyType({})


@frozen
class TreeYears:
    """A tree and its events, year by year."""

    rates: Mapping[str, Floats]
    present: Mapping[str, Floats]  # the probability that an event has occurred and is not yet negated
    probability: Floats
    frequency: Floats
    contributions: Mapping[str, Floats]  # to the PFH, of each event as the one that completes a cut set

    @property
    def pfh(self) -> Floats:
        return summed(self.contributions.values())


@frozen_unique
class FunctionModel:
    function: Function
    blocks: Mapping[str, BlockModel]
    units: Mapping[str, UnitInput]  # that stand in its tree by themselves
    life: float
    diagram: Diagram | None = None

    @property
    def events(self) -> Mapping[str, TreeEvent]:
        return self.function.tree.events if self.function.tree else {}

    @cached_property
    def unit_inputs(self) -> dict[str, UnitInput]:
        """In its blocks, and by themselves."""
        return {name: unit for each in self.blocks.values() for name, unit in each.design.units.items()} | {
            **self.units
        }

    @cached_property
    def complete(self) -> bool:
        return all(each.complete for each in self.unit_inputs.values())

    @property
    def on_mean(self) -> bool:
        return self.function.target is not None and self.function.target.basis == "life_mean"

    def assessed(self, by_year: Floats) -> float:
        return life_mean(by_year, self.life) if self.on_mean else float(by_year.max())

    def with_blocks(self, blocks: Mapping[str, BlockModel]) -> "FunctionModel":
        return replace(self, blocks={name: blocks.get(name, each) for name, each in self.blocks.items()})

    def with_event(self, name: str, **keys: object) -> "FunctionModel":
        return self._with_events({name: self.events[name].changed(**keys)})

    def with_down_times(self, hours: Mapping[str, float]) -> "FunctionModel":
        changed = {name: self.events[name].changed(safe_down_time=hours[name]) for name in hours}
        return self._with_events(changed) if changed else self

    def _with_events(self, changed: Mapping[str, TreeEvent]) -> "FunctionModel":
        assert self.function.tree
        events = {**self.events, **changed}
        tree = self.function.tree.changed(events=events)
        return replace(self, function=self.function.changed(tree=tree))

    def pfh(self, *, aged: bool = True, instead: Mapping[str, Floats] = NOTHING_INSTEAD) -> Floats:
        """`instead` stands in for the PFH of some blocks."""
        if self.diagram:
            return self.tree_years(aged=aged, instead=instead).pfh
        figures = self._block_figures(aged, instead)
        return counted_sum([(count, figures[name]) for name, count in self.function.blocks.items()])

    def by_markov(self, *blocks: str) -> Floats:
        """With the Markov result for these blocks."""
        return self.pfh(instead={name: self.blocks[name].pfh(MARKOV) for name in blocks})

    def _block_figures(self, aged: bool, instead: Mapping[str, Floats]) -> dict[str, Floats]:
        return {
            name: instead[name] if name in instead else each.pfh(aged=aged)
            for name, each in self.blocks.items()
        }

    def down_time(self, event: TreeEvent) -> float:
        """EN 50129:2018, B.2: with no detection it is the item's lifetime."""
        return event.safe_down_time or self.life

    def tree_years(self, *, aged: bool = True, instead: Mapping[str, Floats] = NOTHING_INSTEAD) -> TreeYears:
        assert self.diagram
        figures = self._block_figures(aged, instead)
        rates, present, likely, lengths = {}, {}, {}, year_lengths(self.life)
        for name, event in self.events.items():
            if event.block:
                rates[name] = figures[event.block]
                peak = rates[name] * self.blocks[event.block].peak_factor if aged else rates[name]
            else:
                own = (
                    self.units[event.unit].dangerous(aged=aged) if event.unit else AgedRate(event.rate or 0.0)
                )
                rates[name], peak = yearly_rate(own, self.life)
            down = self.down_time(event)
            present[name] = np.minimum(_highest_of_late(peak, 2 * down) * down, _ALMOST_CERTAIN)
            so_far = np.cumsum(rates[name] * lengths) - rates[name] * lengths / 2
            likely[name] = np.minimum(-np.expm1(-np.minimum(rates[name] * down, so_far)), _ALMOST_CERTAIN)
        bounded, expected = (_solved(self.diagram, rates, each) for each in (present, likely))
        # An event that is taken as too likely can hide the others of its OR gate, so the higher PFH stands.
        higher = expected.pfh > bounded.pfh
        return replace(
            bounded,
            contributions={
                name: np.where(higher, expected.contributions[name], each)
                for name, each in bounded.contributions.items()
            },
        )

    def service(self) -> Service | None:
        """The function is out whenever one of its blocks is. A unit by itself has no repair time to go by."""
        services = [(count, self.blocks[name].service) for name, count in self.function.block_counts.items()]
        known = [(count, each) for count, each in services if each]
        if (
            not known
            or len(known) < len(services)
            or any(each.protective != ZERO for each in self.units.values())
        ):
            return None
        return Service(
            counted_sum([(count, each.stop_rate) for count, each in known]),
            any_of([(count, each.unavailability) for count, each in known]),
        )


def _solved(diagram: Diagram, rates: Mapping[str, Floats], present: Mapping[str, Floats]) -> TreeYears:
    (failed, working), critical = diagram.probability(present), diagram.birnbaum(present)
    contributions = {}
    for name, rate in rates.items():
        # Each rate counts in full, given that its event and the top are absent. So OR adds rates, and AND
        # gives formula B.1.
        absent = working + present[name] * critical[name]
        contributions[name] = rate * np.divide(
            critical[name], absent, out=np.ones_like(rate), where=absent > 0
        )
    frequency = summed(critical[name] * rates[name] * (1 - present[name]) for name in rates)
    return TreeYears(rates, present, failed, frequency, contributions)


def _highest_of_late(by_year: Floats, hours: float) -> Floats:
    """A fault that is present now may stem from an earlier year with a higher rate."""
    highest = by_year.copy()
    for back in range(1, min(round(hours / YEAR), len(by_year) - 1) + 1):
        highest[back:] = np.maximum(highest[back:], by_year[:-back])
    return highest
