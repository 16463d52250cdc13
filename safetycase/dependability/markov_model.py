"""A design's yearly PFH by its Markov chain."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from safetycase.dependability.course import Course
from safetycase.dependability.design import Design
from safetycase.dependability.driven import DrivenChain
from safetycase.dependability.faults import longest_credited
from safetycase.life.laws import Floats
from safetycase.model.problems import RefusalError


class _Driven(NamedTuple):
    constant: DrivenChain
    aged: DrivenChain | None  # None where nothing ages


class MarkovModel:
    def __init__(self, design: Design, driven: _Driven | None = None) -> None:
        self.design, self._driven = design, driven

    @property
    def driven(self) -> _Driven:
        if not self._driven:
            design, chain = self.design, self.design.chain()
            aged = DrivenChain.of(chain, design.drivers(aged=True)) if design.ages else None
            self._driven = _Driven(DrivenChain.of(chain, design.drivers(aged=False)), aged)
        return self._driven

    def retimed(self, design: Design, factor: float) -> "MarkovModel":
        """Of a design that differs only in its times, or by this factor on every dangerous rate.

        While that leaves the chain as it is, the drivers need not be worked out again.
        """
        if design.block.markov or design.ranking != self.design.ranking:
            return MarkovModel(design)
        (constant, aged), times = self.driven, design.times
        return MarkovModel(
            design, _Driven(constant.changed(times, factor), aged and aged.changed(times, factor))
        )

    def replaced(self, intervals: Mapping[int, float]) -> "MarkovModel":
        """With other intervals of replacement for the laws of these entries."""
        units, (constant, aged) = self.design.units, self.driven
        design = self.design.with_units({name: each.replaced(intervals) for name, each in units.items()})
        return MarkovModel(design, _Driven(constant, aged and aged.replaced(intervals)))

    @cached_property
    def _courses(self) -> list[Course]:
        """The first is at constant rates."""
        calendar = self.design.calendar
        return [Course(each, calendar) for each in self.driven if each]

    @cached_property
    def _coarse(self) -> Course:
        return Course(self.driven.aged or self.driven.constant, self.design.calendar, None)

    def courses(self, *, coarse: bool = False) -> list[Course]:
        """Those that `pfh`, or else `estimate`, will read."""
        try:
            own = [self._coarse] if coarse else self._courses
        except RefusalError:  # it is said when they are read
            return []
        return own + self._credited.courses(coarse=coarse) if self._credited else own

    def pfh(self, *, aged: bool) -> Floats:
        """Ageing is never credited, even in a chain where a unit's failure leads away from danger."""
        pfh = self._courses[0].yearly_hazard()
        if aged and self.driven.aged:
            pfh = np.maximum(pfh, self._courses[1].yearly_hazard())
        return np.maximum(pfh, self._credited.pfh(aged=aged)) if self._credited else pfh

    def estimate(self) -> Floats:
        pfh = self._coarse.yearly_hazard()
        return np.maximum(pfh, self._credited.estimate()) if self._credited else pfh

    @cached_property
    def _credited(self) -> "MarkovModel | None":
        """With its slow diagnostics just quick enough for credit, where losing the credit could be a gain.

        That is so where a detected fault waits long to be dealt with.
        """
        design, block = self.design, self.design.block
        longest = longest_credited(block, design.life)
        slow = [name for name, each in design.diagnostics.items() if each.period > longest]
        wait = block.negation_time + (design.repair_time or 0.0) * design.goes_on_voting if slow else 0.0
        if wait < longest / 5:
            return None
        for name in slow:
            design = design.with_diagnostic(name, period=longest)
        return MarkovModel(design)
