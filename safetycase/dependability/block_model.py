"""A design's yearly figures by each method. Each is solved once, and only when it is asked for."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from functools import cached_property, reduce

import numpy as np

from safetycase.dependability.calendar import Segments, fine_steps, year_ends
from safetycase.dependability.chain import Chain
from safetycase.dependability.closed_forms import MOST_EXPOSURE, Form, RateValues, closed_form
from safetycase.dependability.course import Course
from safetycase.dependability.design import Design
from safetycase.dependability.faults import FaultClass
from safetycase.dependability.markov_model import MarkovModel
from safetycase.dependability.service import Service, Stops, stops_of
from safetycase.dependability.voting import COMMON
from safetycase.life.aged_rate import ZERO, AgedRate, RateTable, total
from safetycase.life.laws import Floats
from safetycase.model.blocks import MARKOV
from safetycase.model.frozen import frozen


@frozen
class Yearly:
    pfh: Floats
    exposure: float = 0.0  # of a closed form


class BlockModel:
    def __init__(self, design: Design, markov: MarkovModel | None = None) -> None:
        self.design, self.method, self.markov = design, design.block.method, markov or MarkovModel(design)
        self._solved: dict[tuple[str, bool], Yearly] = {}
        self._variants: dict[Hashable, BlockModel] = {}
        self._forms: dict[str, Form] = {}

    @property
    def chain(self) -> Chain:
        return self.markov.driven.constant.chain

    def retimed(self, design: Design, factor: float) -> "BlockModel":
        return BlockModel(design, self.markov.retimed(design, factor))

    def replaced(self, intervals: Mapping[int, float]) -> "BlockModel":
        markov = self.markov.replaced(intervals)
        return BlockModel(markov.design, markov)

    def variant(self, key: Hashable, make: Callable[[], "BlockModel"]) -> "BlockModel":
        """A changed copy that is kept, since several functions or searches will ask for it."""
        if key not in self._variants:
            self._variants[key] = make()
        return self._variants[key]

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
        key = (method or self.method, aged)
        return (self._solved.get(key) or self._yearly(*key)).pfh

    def estimate(self) -> Floats:
        """Close to `pfh()`, at a third of its cost. It may be too low, so it shows no target to be met."""
        return self.markov.estimate() if self.method == MARKOV else self.pfh()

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
            if method == MARKOV:
                found = Yearly(self.markov.pfh(aged=aged))
            else:
                found = self._closed(method, aged, lambda form: form.pfh.value)
                if aged:  # never credited
                    found = Yearly(np.maximum(found.pfh, self.pfh(method, aged=False)), found.exposure)
            self._solved[method, aged] = found
        return self._solved[method, aged]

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


def courses_of(models: Iterable[BlockModel], *, coarse: bool = False) -> list[Course]:
    """Those that their `pfh()`, or else their `estimate()`, will read."""
    return [
        course for each in models if each.method == MARKOV for course in each.markov.courses(coarse=coarse)
    ]


def yearly_rate(rate: AgedRate, life: float) -> tuple[Floats, Floats]:
    """The mean and the peak of each year."""
    steps, (means,) = _stepped([rate], life)
    return steps.yearly_mean(means), steps.yearly_peak(means)


def _stepped(rates: Collection[AgedRate], life: float) -> tuple[Segments, Floats]:
    table = RateTable.of(rates)
    steps = fine_steps(life, table.laws)
    return steps, table.means(steps.starts, steps.ends)
