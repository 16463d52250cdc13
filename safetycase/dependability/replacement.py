"""The longest interval at which wearing parts must be replaced for a function to keep its targets."""

import math
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from safetycase.dependability.block_model import BlockModel, courses_of
from safetycase.dependability.demand import Demand
from safetycase.dependability.limits import Status
from safetycase.dependability.series import Series
from safetycase.dependability.together import solved
from safetycase.life.laws import LifeLaw
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError
from safetycase.model.quantities import YEAR

Intervals = Mapping[int, float]  # by the number of an ageing entry

_MONTH = YEAR / 12
_RENEWALS = range(2, 6)  # intervals that fit this often into the life put a peak in its last year


@frozen
class Replacement:
    status: Status
    interval: float | None = None
    intervals: Intervals | None = None  # for each entry that needs one


async def longest_replacement(demand: Demand) -> Replacement | None:
    """None where nothing of the function wears.

    While the targets are met, the declared replacements are put off. Otherwise all that wears is replaced
    sooner. A shorter interval can be worse, if its peak meets another, so they are tried in order.
    """
    life, units = (
        demand.models[0].life,
        (unit for each in demand.models for unit in each.unit_inputs.values()),
    )
    laws = {wear.entry: wear for unit in units for wear in unit.laws if _rises(wear.law, life)}
    if not laws:
        return None
    if not demand.complete:
        return Replacement("impossible")
    declared = {entry: min(wear.replace_every or life, life) for entry, wear in laws.items()}
    met = demand.load() <= 1
    if met and min(declared.values()) >= life:
        return Replacement("unbounded")
    serve = _serving(demand)

    def intervals(hours: float) -> dict[int, float]:
        if met:
            return {entry: max(each, hours) for entry, each in declared.items() if each < life}
        return {entry: min(each, hours) for entry, each in declared.items()}

    async def serves(hours: float) -> bool:
        return await serve(intervals(hours))

    if met and await serves(life):
        return Replacement("unbounded")
    longest = min(declared.values()) if met else YEAR if life > YEAR and await serves(YEAR) else 0.0
    for hours, offered in _candidates(longest, life):
        if not await serves(hours):
            break
        longest = hours if offered else longest
    if not longest:
        return Replacement("impossible")
    needed = dict(sorted(intervals(longest).items()))
    for entry in [] if met else [each for each in needed if declared[each] >= life]:
        without = {each: hours for each, hours in needed.items() if each != entry}
        needed = without if await serve(without) else needed
    return Replacement("found", longest, needed)


def _serving(demand: Demand) -> Callable[[Intervals], Awaitable[bool]]:
    """Whether the targets are met with other intervals."""
    wearing = {name: each for name, each in demand.blocks.items() if each.design.entries}
    series = Series([demand], [*wearing], demand.models[0].life) if demand.only_adds and wearing else None

    async def serve(intervals: Intervals) -> bool:
        blocks = {name: _replaced(each, intervals) for name, each in wearing.items()}
        await solved(courses_of(blocks.values()))
        try:
            if series:
                return bool(series.loads([each.pfh() for each in blocks.values()])[0] <= 1)
            models = (
                replace(each, units={name: unit.replaced(intervals) for name, unit in each.units.items()})
                for each in demand.with_blocks(blocks).models
            )
            return replace(demand, models=tuple(models)).load() <= 1
        except RefusalError:
            return False

    return serve


def _replaced(block: BlockModel, intervals: Intervals) -> BlockModel:
    own = tuple((entry, intervals[entry]) for entry in block.design.entries if entry in intervals)
    return block.variant(own, partial(block.replaced, intervals)) if own else block


@lru_cache(maxsize=4096)
def _rises(law: LifeLaw, life: float) -> bool:
    """Replacing a part helps only if it gets worse with age."""
    young, *older = law.hazard(np.minimum(life, YEAR) / 12 + np.linspace(0, life, 25)).tolist()
    return bool(max(older) > young * (1 + 1e-9))


def _candidates(after: float, life: float) -> list[tuple[float, bool]]:
    """Each interval to try, and whether it may be the answer: months within the first year, then whole years.

    A part of a year would gain from being averaged with the new parts that follow it.
    """
    steps = dict.fromkeys((life / each for each in _RENEWALS), False)
    steps |= dict.fromkeys((_MONTH * each for each in range(1, 12)), True)
    steps |= dict.fromkeys((YEAR * each for each in range(1, math.ceil(life / YEAR))), True)
    return sorted((hours, offered) for hours, offered in steps.items() if after < hours < life)
