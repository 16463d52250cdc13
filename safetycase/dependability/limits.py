"""Operating limits: how far an input of a block may go, all else held, before a target is missed."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Literal

import numpy as np

from safetycase.dependability.block_model import BlockModel
from safetycase.dependability.demand import Demand
from safetycase.dependability.design import Design
from safetycase.dependability.dominance import dominant
from safetycase.dependability.parameters import (
    CHANNEL_RATE,
    MONTH,
    PROOF_TEST,
    PROOF_TESTS,
    Parameter,
    parameters_of,
)
from safetycase.dependability.peaks import first_missed_peak, unlucky
from safetycase.dependability.search import Load, last_within
from safetycase.dependability.tries import Tries
from safetycase.model.frozen import frozen
from safetycase.model.language import tr

CHANNEL_MTTDF = "channel_mttdf"

Status = Literal["found", "impossible", "unbounded"]

_CLOSED_TOLERANCE, _MARKOV_TOLERANCE = 1e-9, 1e-4
_NEARLY_ALL = 0.9
_FAR_MISSED = 1.25  # an estimated load. Were it wrong by that much, the limit would only be stricter


@frozen
class Limit:
    parameter: str
    of: str | None
    current: float | None  # None where the block has no such test
    limit: float | None
    status: Status
    function: str | None = None  # or the hazard, whose target sets it
    valid: bool = True  # false where it rests on a form that is invalid, or under half the Markov result
    dominant: str | None = None  # what keeps the target out of reach


def parameters_for(name: str, model: BlockModel, demands: Mapping[str, Demand]) -> Iterator[Parameter]:
    """`demands` are those of the functions that use the block."""
    return parameters_of(name, designs_of(demands) | {name: model.design})


def designs_of(demands: Mapping[str, Demand]) -> dict[str, Design]:
    return {name: block.design for each in demands.values() for name, block in each.blocks.items()}


def with_mttdf(limit: Limit) -> Iterator[Limit]:
    yield limit
    if limit.parameter == CHANNEL_RATE:
        current, least = (1 / each if each else None for each in (limit.current, limit.limit))
        yield replace(limit, parameter=CHANNEL_MTTDF, current=current, limit=least)


async def limit_of(name: str, parameter: Parameter, demands: Mapping[str, Demand]) -> Limit:
    unbounded = Limit(parameter.name, parameter.of, parameter.current, None, "unbounded")
    if not demands:
        return unbounded
    for function, demand in demands.items():
        if not demand.complete:
            return replace(
                unbounded, status="impossible", function=function, dominant=tr("parts that have no rate")
            )
    tries = Tries(name, parameter, demands)
    search = _Search(name, parameter, tries)
    within, beyond = await search.bracket()
    if within is None:
        tried = (each for each in (*reversed(parameter.better), parameter.start) if each >= (beyond or 0))
        best = await _first(tried, tries.load, math.isfinite) or parameter.start
        function = await tries.tightest(best)
        cause = dominant(name, tries.demand(function, best))
        return replace(unbounded, status="impossible", function=function, dominant=cause)
    # A limit that relaxes an input vouches for the present value too.
    valid = await tries.load(parameter.start) > 1 or await tries.holds_soundly(parameter.start)
    if beyond is None:
        return replace(unbounded, valid=valid and await tries.holds_soundly(within))
    limit = await search.narrowed(within, beyond)
    valid = valid and await tries.is_sound(limit) and await tries.holds_soundly(limit)
    return replace(unbounded, limit=limit, status="found", function=await tries.tightest(limit), valid=valid)


async def _first(values: Iterable[float], load: Load, test: Callable[[float], bool]) -> float | None:
    """Whose load passes the test."""
    for value in values:
        if test(await load(value)):
            return value
    return None


class _Search:
    def __init__(self, name: str, parameter: Parameter, tries: Tries) -> None:
        self._name, self._parameter, self._tries = name, parameter, tries
        self._model, self._load = tries.model(name, parameter.start), tries.load

    async def bracket(self) -> tuple[float | None, float | None]:
        """The neighbouring values at which the targets are met, and missed."""
        parameter = self._parameter
        last, worse = parameter.start, parameter.worse
        if await self._load(last) > 1:
            for value in parameter.better:
                if await self._load(value) <= 1:
                    return value, last
                last = value
                if parameter.name in PROOF_TESTS and value <= MONTH and await self._is_stuck(value):
                    break  # a daily test takes long to solve
            # A longer interval may serve, since it can give a slow diagnostic its credit.
            credited = parameter.name == PROOF_TEST and self._model.design.detection.uncredited
            if not (met := await _first(worse if credited else [], self._load, lambda load: load <= 1)):
                return None, last
            worse = worse[worse.index(met) :]
        for value in worse:
            if await self._is_far_missed(value) or await self._load(value) > 1:
                return last, value
            last = value
        return last, None

    async def _is_far_missed(self, value: float) -> bool:
        """A rate's stations lie far apart, so one mostly is. The last decides the status, and is solved."""
        parameter = self._parameter
        if parameter.name != CHANNEL_RATE or value == max(parameter.stations):
            return False
        return await self._tries.estimate(value) > _FAR_MISSED

    async def _is_stuck(self, interval: float) -> bool:
        """Whether what no test can lower misses a target by itself, and is nearly all of the load."""
        return await self._floor() > max(1, _NEARLY_ALL * await self._load(interval))

    async def narrowed(self, within: float, beyond: float) -> float:
        name, tries = self._parameter.name, self._tries
        if tries.closed or name not in PROOF_TESTS:
            return await self._last_within(within, beyond)
        missed: float | None = beyond
        guess = None
        if name == PROOF_TEST and self._model.design.block.proof_test_coverage == 1:
            missed, guess = await first_missed_peak(self._model, within, beyond, tries)
        limit = within
        while missed:
            limit = await self._last_within(within, missed, guess)
            shorter = unlucky(tries.model(self._name, limit), limit, tries)
            missed = await tries.first_missed([each for each in shorter if within < each < limit])
        return limit

    async def _last_within(self, within: float, beyond: float, guess: float | None = None) -> float:
        tries, limit = self._tries, beyond
        tolerance = _CLOSED_TOLERANCE if tries.closed else _MARKOV_TOLERANCE
        if beyond < within * (1 + tolerance):  # the two sides of a jump
            return within
        if not self._parameter.shared_by:
            return await last_within(
                tries.load, tries.estimate, within, beyond, await self._floor(), tolerance, guess
            )
        # Each target brings its own blocks to be solved again, so only one that is missed is searched.
        while not await tries.meets(limit, beyond):
            missed = tries.soonest_missed(within, limit)
            floor = await missed.estimate(self._parameter.best)
            limit = await last_within(missed.load, missed.estimate, within, limit, floor, tolerance)
        return limit

    async def _floor(self) -> float:
        """The load that stays however good the input is."""
        key = self._parameter.name
        if key in PROOF_TESTS:
            return self._tries.pfh_load(self._model.common_cause)
        if key == CHANNEL_RATE:
            return self._tries.pfh_load(np.zeros_like(self._model.pfh()))
        return await self._tries.estimate(self._parameter.best)
