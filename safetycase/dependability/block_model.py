"""A design's yearly figures by each method. Each is solved once, and only when it is asked for."""

from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import field
from functools import cached_property, reduce

import numpy as np

from safetycase.dependability.calendar import Segments, fine_steps, year_ends
from safetycase.dependability.chain import Chain
from safetycase.dependability.closed_forms import MOST_EXPOSURE, Form, RateValues, closed_form
from safetycase.dependability.course import Course
from safetycase.dependability.design import Design
from safetycase.dependability.driven import DrivenChain
from safetycase.dependability.faults import FaultClass, longest_credited
from safetycase.dependability.service import Service, Stops, stops_of
from safetycase.dependability.voting import COMMON
from safetycase.life.aged_rate import ZERO, AgedRate, RateTable, total
from safetycase.life.laws import Floats
from safetycase.model.blocks import MARKOV
from safetycase.model.frozen import frozen, frozen_unique
from safetycase.model.problems import RefusalError


@frozen
class Yearly:
    pfh: Floats
    exposure: float = 0.0  # of a closed form


@frozen_unique
class BlockModel:
    design: Design
    _driven: dict[bool, DrivenChain] = field(default_factory=dict)  # with ageing, and without
    _solved: dict[tuple[str, bool], Yearly] = field(default_factory=dict)
    _variants: dict[Hashable, "BlockModel"] = field(default_factory=dict)
    _forms: dict[str, Form] = field(default_factory=dict)

    @property
    def method(self) -> str:
        return self.design.block.method

    @property
    def chain(self) -> Chain:
        return self._driven_chains()[True].chain

    def _driven_chains(self) -> dict[bool, DrivenChain]:
        if not self._driven:
            design, chain = self.design, self.design.chain()
            for aged in (True, False)[: 1 + design.ages]:
                self._driven[aged] = DrivenChain.of(chain, design.drivers(aged=aged))
        return self._driven

    def retimed(self, design: Design, factor: float = 1.0) -> "BlockModel":
        """Of a design that differs only in its times, or by this factor on every dangerous rate.

        While that leaves the chain as it is, the drivers need not be worked out again.
        """
        if design.block.markov or design.ranking != self.design.ranking:
            return BlockModel(design)
        driven = {aged: each.changed(design.times, factor) for aged, each in self._driven_chains().items()}
        return BlockModel(design, driven)

    def replaced(self, intervals: Mapping[int, float]) -> "BlockModel":
        """With other intervals of replacement for the laws of these entries."""
        design = self.design.with_units(
            {name: each.replaced(intervals) for name, each in self.design.units.items()}
        )
        return BlockModel(
            design, {aged: each.replaced(intervals) for aged, each in self._driven_chains().items()}
        )

    def variant(self, key: Hashable, make: Callable[[], "BlockModel"]) -> "BlockModel":
        """A changed copy that is kept, since several functions or searches will ask for it."""
        if key not in self._variants:
            self._variants[key] = make()
        return self._variants[key]

    @cached_property
    def _courses(self) -> dict[bool, Course]:
        calendar = self.design.calendar
        return {aged: Course(each, calendar) for aged, each in self._driven_chains().items()}

    @cached_property
    def _coarse(self) -> Course:
        return Course(self._driven_chains()[True], self.design.calendar, None)

    def courses(self, method: str | None = None, *, coarse: bool = False) -> list[Course]:
        """Those that `pfh`, or else `estimate`, will read."""
        if (method or self.method) != MARKOV or (not coarse and (MARKOV, True) in self._solved):
            return []
        try:
            own = [self._coarse] if coarse else [*self._courses.values()]
        except RefusalError:  # it is said when they are read
            return []
        return own + self._credited.courses(method, coarse=coarse) if self._credited else own

    @cached_property
    def _stops(self) -> Stops | None:
        return stops_of(self.design)

    def service_courses(self) -> list[Course]:
        return self._stops.courses if self._stops else []

    @cached_property
    def service(self) -> Service | None:
        return self._stops.service() if self._stops else None

    def pfh(self, method: str | None = None, *, aged: bool = True) -> Floats:
        """Year by year, by the block's own method unless another is named."""
        key = (method or self.design.block.method, aged)
        return (self._solved.get(key) or self._yearly(*key)).pfh

    def estimate(self) -> Floats:
        """Close to `pfh()`, at a third of its cost. It may be too low, so it shows no target to be met."""
        if self.method != MARKOV:
            return self.pfh()
        pfh = self._coarse.yearly_hazard()
        return np.maximum(pfh, self._credited.estimate()) if self._credited else pfh

    def exposure(self, method: str) -> float:
        return self._yearly(method, True).exposure

    def is_valid(self, method: str) -> bool:
        return method == MARKOV or self.exposure(method) < MOST_EXPOSURE[method]

    def form(self, method: str) -> Form:
        """At constant rates."""
        if method not in self._forms:
            rates = {key: rate.constant for key, rate in self._rates(False).items()}
            self._forms[method] = closed_form(method, self.design, rates)
        return self._forms[method]

    @cached_property
    def common_cause(self) -> Floats:
        """The part of each year's PFH that common cause gives."""
        if self.method != MARKOV:
            return self._closed(self.method, True, lambda form: form.common_cause.value).pfh
        rates = [ZERO] if self.design.block.markov else self.design.drivers(aged=True)[COMMON]
        return reduce(np.maximum, (yearly_rate(each, self.design.life)[0] for each in rates))

    @cached_property
    def peak_factor(self) -> Floats:
        """By how much ageing may lift the PFH above a year's mean, within that year."""
        design = self.design
        rate = total([(1, unit.dangerous(aged=True)) for unit in design.units.values()])
        mean, peak = yearly_rate(rate, design.life)
        order = design.block.structure.needed if design.block.structure else 2
        rise: Floats = np.divide(peak, mean, out=np.ones_like(mean), where=mean > 0)
        return rise**order

    def _yearly(self, method: str, aged: bool) -> Yearly:
        if (method, aged) not in self._solved:
            ages = False in self._driven_chains() if method == MARKOV else self.design.ages
            if aged and not ages:
                found = self._yearly(method, False)
            elif method == MARKOV:
                found = Yearly(self._markov(aged or not ages))
            else:
                found = self._closed(method, aged, lambda form: form.pfh.value)
            if aged and ages:  # never credited, even in a chain where a unit's failure leads away from danger
                found = Yearly(np.maximum(found.pfh, self.pfh(method, aged=False)), found.exposure)
            self._solved[method, aged] = found
        return self._solved[method, aged]

    def _markov(self, aged: bool) -> Floats:
        pfh = self._courses[aged].yearly_hazard()
        return np.maximum(pfh, self._credited.pfh(MARKOV, aged=aged)) if self._credited else pfh

    @cached_property
    def _credited(self) -> "BlockModel | None":
        """With its slow diagnostics just quick enough for credit, where losing the credit could be a gain.

        That is so where a detected fault waits long to be dealt with.
        """
        design, block = self.design, self.design.block
        longest = longest_credited(block, design.life)
        slow = [name for name, each in design.diagnostics.items() if each.period > longest]
        if (
            not slow
            or block.negation_time + (design.repair_time or 0.0) * design.goes_on_voting < longest / 5
        ):
            return None
        for name in slow:
            design = design.with_diagnostic(name, period=longest)
        return BlockModel(design)

    def _rates(self, aged: bool) -> dict[tuple[str, FaultClass], AgedRate]:
        channels = self.design.fault_rates(aged=aged)
        return {
            (name, fault): rates[fault] for name, rates in channels.items() for fault in self.design.faults
        }

    @cached_property
    def _aged_rates(self) -> tuple[Segments, RateValues]:
        rates = self._rates(True)
        steps, means = _stepped(rates.values(), self.design.life)
        return steps, dict(zip(rates, means, strict=True))

    def _closed(self, method: str, aged: bool, pick: Callable[[Form], float | Floats]) -> Yearly:
        if not (aged and self.design.ages):
            form = self.form(method)
            return Yearly(np.full(len(year_ends(self.design.life)), pick(form), float), form.exposure)
        steps, rates = self._aged_rates
        form = closed_form(method, self.design, rates)
        return Yearly(steps.yearly_mean(pick(form)), form.exposure)


def yearly_rate(rate: AgedRate, life: float) -> tuple[Floats, Floats]:
    """The mean and the peak of each year."""
    steps, (means,) = _stepped([rate], life)
    return steps.yearly_mean(means), steps.yearly_peak(means)


def _stepped(rates: Collection[AgedRate], life: float) -> tuple[Segments, Floats]:
    table = RateTable.of(rates)
    steps = fine_steps(life, table.laws)
    return steps, table.means(steps.starts, steps.ends)
