"""The loads on a block's targets as one input takes other values. Each try is solved once."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import compress

import numpy as np

from safetycase.dependability.block_model import BlockModel, courses_of
from safetycase.dependability.course import Course
from safetycase.dependability.demand import Demand
from safetycase.dependability.methods import is_sound
from safetycase.dependability.parameters import Parameter
from safetycase.dependability.series import Series
from safetycase.dependability.together import solved
from safetycase.life.laws import Floats
from safetycase.model.blocks import MARKOV
from safetycase.model.problems import RefusalError

_CLEARLY_MET = 0.999  # a bound leaves room for the error of the solutions that it rests on
_SEEMS_MET = 0.99

_Models = Mapping[str, BlockModel]


class Tries:
    """Arrays of loads have an entry for each demand. Past what can be solved, a load is infinite."""

    def __init__(self, name: str, parameter: Parameter, demands: Mapping[str, Demand]) -> None:
        self._name, self._parameter, self._demands = name, parameter, demands
        self._keys, reached = list(demands), parameter.shared_by or {name}
        self._whole = {row: each for row, each in enumerate(demands.values()) if not each.only_adds}
        if not self._whole:
            reached = (reached - parameter.unmoved) | {name}
        self._declared = {
            block: model
            for each in demands.values()
            for block, model in each.blocks.items()
            if block in reached
        }
        self._series = Series([*demands.values()], [*self._declared], self._declared[name].design.life)
        self._models = {(block, parameter.start): each for block, each in self._declared.items()}
        self._loads: dict[float, Floats] = {}
        self._highest: dict[float, float] = {}
        self._estimates: dict[float, float] = {}

    @property
    def closed(self) -> bool:
        """Whether the input reaches only closed forms."""
        return not self._parameter.unmoved and all(each.method != MARKOV for each in self._declared.values())

    @property
    def of_service(self) -> bool:
        """Whether a target is of MTBF or availability."""
        return any(each.of_service for each in self._whole.values())

    def model(self, block: str, value: float) -> BlockModel:
        if (block, value) not in self._models:
            self._models[block, value] = self._parameter.applied(self._declared[block], value)
        return self._models[block, value]

    def _at(self, value: float) -> _Models:
        return {block: self.model(block, value) for block in self._declared}

    def demand(self, key: str, value: float) -> Demand:
        return self._demands[key].with_blocks(self._at(value))

    async def _added(self, models: _Models, *, coarse: bool = False) -> Floats:
        """The loads as if each were a sum."""
        await solved(courses_of(models.values(), coarse=coarse))
        figures, refused = [], []
        for column, model in enumerate(models.values()):
            try:
                figures.append(model.estimate() if coarse else model.pfh())
            except RefusalError:
                figures.append(0 * self._declared[self._name].pfh())
                refused.append(column)
        loads = self._series.loads(figures)
        if refused:
            loads[self._series.counts[:, refused].any(axis=1)] = math.inf
        return loads

    async def _solved(self, models: _Models) -> Floats:
        loads = await self._added(models)
        whole = {row: each.with_blocks(models) for row, each in self._whole.items()}
        await solved(_service_courses(whole.values()))
        for row, each in whole.items():
            loads[row] = math.inf
            with suppress(RefusalError):
                loads[row] = each.load()
        return loads

    async def load(self, value: float) -> float:
        """The highest of all."""
        if value not in self._highest:
            self._keep(value, await self._solved(self._at(value)))
        return self._highest[value]

    def _keep(self, value: float, loads: Floats) -> None:
        self._loads[value], self._highest[value] = loads, float(np.maximum.reduce(loads))

    async def estimate(self, value: float) -> float:
        if self._whole or value in self._highest:
            return await self.load(value)
        if value not in self._estimates:
            self._estimates[value] = float((await self._added(self._at(value), coarse=True)).max())
        return self._estimates[value]

    async def first_missed(self, values: Sequence[float]) -> float | None:
        """Of many that are mostly met. Only those that the estimate does not clear are solved in full."""
        models = [model for value in values for model in self._at(value).values()]
        await solved(courses_of(models, coarse=not self._whole))
        for value in values:
            if await self.estimate(value) > _SEEMS_MET and await self.load(value) > 1:
                return value
        return None

    async def meets(self, value: float, beyond: float) -> bool:
        """The other blocks are first taken at the worse station `beyond`, which is solved already.

        A target that is clearly met even so keeps that load, and its blocks need not be solved at the value.
        """
        if value not in self._highest:
            bounded = self._parameter.rising - {self._name}
            models = {key: self.model(key, beyond if key in bounded else value) for key in self._declared}
            doubtful = await self._added(models) > _CLEARLY_MET
            doubtful[[*self._whole]] = True
            needed = (key for each in compress(self._demands.values(), doubtful) for key in each.blocks)
            models |= {key: self.model(key, value) for key in needed if key in models}
            self._keep(value, await self._solved(models))
        return self._highest[value] <= 1

    def soonest_missed(self, within: float, beyond: float) -> "Tries":
        """Of that target alone which a straight line between two tries would miss first."""
        met, missed = self._loads[within], self._loads[beyond]
        rows = np.flatnonzero(missed > 1)
        row = int(rows[np.argmin((1 - met[rows]) / (missed[rows] - met[rows]))])
        alone = Tries(self._name, self._parameter, {self._keys[row]: self._demands[self._keys[row]]})
        for value in (within, beyond):
            alone._keep(value, self._loads[value][row : row + 1])
        return alone

    async def tightest(self, value: float) -> str:
        await self.load(value)
        return max(zip(self._loads[value].tolist(), self._keys, strict=True))[1]

    def yearly_loads(self, instead: Floats) -> Floats:
        """[demand, year], of the PFH alone, with this for the block's own. The input must reach no other."""
        loads = self._series.yearly_loads([instead])
        for row, each in self._whole.items():
            loads[row] = each.yearly_load({self._name: instead})
        return loads

    def pfh_load(self, instead: Floats) -> float:
        """The highest, likewise."""
        loads = self._series.loads([instead])
        for row, each in self._whole.items():
            loads[row] = each.pfh_load({self._name: instead})
        return float(loads.max())

    async def _closed_forms(self, value: float) -> list[BlockModel]:
        """With their chains solved."""
        models = [self.model(name, value) for name, each in self._declared.items() if each.method != MARKOV]
        await solved([course for each in models for course in each.markov.courses()])
        return models

    async def is_sound(self, value: float) -> bool:
        try:
            return all(map(is_sound, await self._closed_forms(value)))
        except RefusalError:
            return False

    async def holds_soundly(self, value: float) -> bool:
        """Whether the targets are still met once each unsound form, of any block, gives way to its chain."""
        await self._closed_forms(value)
        try:
            for key in (key for key, each in self._demands.items() if each.has_closed_form):
                demand = self.demand(key, value)
                markov = {name: one.pfh(MARKOV) for name, one in demand.blocks.items() if not is_sound(one)}
                if markov and demand.pfh_load(markov) > 1:
                    return False
        except RefusalError:
            return False
        return True


def _service_courses(demands: Iterable[Demand]) -> list[Course]:
    blocks = (block for each in demands if each.of_service for block in each.blocks.values())
    return [course for each in blocks for course in each.service_courses()]
