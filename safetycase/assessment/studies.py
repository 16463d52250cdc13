"""The what-if studies of a dossier. They decide nothing, so `check` does not wait for them."""

from collections.abc import Mapping

import numpy as np

from safetycase.assessment.system import System
from safetycase.dependability.block_model import courses_of
from safetycase.dependability.comparison import Alternative, alternatives
from safetycase.dependability.limits import Limit, designs_of, limit_of
from safetycase.dependability.parameters import period_of, repair_of
from safetycase.dependability.sensitivity import Sensitivities, Sensitivity
from safetycase.dependability.together import solved, together
from safetycase.model.frozen import frozen

MOST_STUDIED = 24  # blocks, and functions: those with the least margin
_REPAIR_TIMES = np.geomspace(0.1, 1000, 9).tolist()  # hours
_FINER = 4  # halvings towards the repair time at which no period serves


@frozen
class PeriodCurve:
    """The longest period of a diagnostic at each repair time."""

    diagnostic: str
    points: tuple[tuple[float, Limit], ...]


@frozen
class Studies:
    functions: list[str]
    blocks: list[str]
    sensitivity: Mapping[str, list[Sensitivity]]  # by function
    alternatives: Mapping[str, list[Alternative]]  # by block
    period_curves: Mapping[str, list[PeriodCurve]]


def studies_of(system: System) -> Studies:
    demands, loads = system.demands_on, {name: each.load() for name, each in system.demands.items()}
    functions = _leading(system.functions, loads)
    blocks = _leading(
        system.blocks, {name: max(map(loads.__getitem__, each), default=0) for name, each in demands.items()}
    )
    voting = {name: system.blocks[name] for name in blocks if system.blocks[name].design.block.structure}
    sensitivities = Sensitivities(system.blocks)
    return Studies(
        functions,
        blocks,
        {name: sensitivities.of(system.functions[name]) for name in functions},
        {name: alternatives(model.design) for name, model in voting.items()},
        _period_curves(system, [name for name in voting if demands[name]]),
    )


def _period_curves(system: System, blocks: list[str]) -> dict[str, list[PeriodCurve]]:
    asked = [(name, each) for name in blocks for each in system.blocks[name].design.diagnostics]
    curves: dict[str, list[PeriodCurve]] = {}
    for (name, _), curve in zip(
        asked, together(lambda each: _period_curve(system, *each), asked), strict=True
    ):
        curves.setdefault(name, []).append(curve)
    return curves


def _leading(named: Mapping[str, object], loads: Mapping[str, float]) -> list[str]:
    kept = set(sorted(named, key=lambda name: -loads.get(name, 0))[:MOST_STUDIED])
    return [name for name in named if name in kept]


async def _period_curve(system: System, name: str, diagnostic: str) -> PeriodCurve:
    model, demands = system.blocks[name], system.demands_on[name]

    async def longest(repair: float) -> Limit:
        time = repair_of(name, designs_of(demands))
        blocks = {key: time.applied(system.blocks[key], repair) for key in time.shared_by or [name]}
        changed = {key: each.with_blocks(blocks) for key, each in demands.items()}
        await solved(courses_of(blocks.values()))
        return await limit_of(name, period_of(diagnostic, designs_of(changed)), changed)

    present = model.design.repair_time or _REPAIR_TIMES[0]
    points = {each: await longest(each) for each in (_REPAIR_TIMES[0], present, _REPAIR_TIMES[-1])}
    # Where the block stops on detection, the repair time changes nothing.
    if len({(each.status, f"{each.limit or 0:.2e}") for each in points.values()}) > 1:
        points |= {each: await longest(each) for each in _REPAIR_TIMES if each not in points}
    possible = [each for each, limit in points.items() if limit.status != "impossible"]
    beyond = [each for each in points if possible and each > max(possible)]
    if beyond:
        low, high = max(possible), min(beyond)
        for _ in range(_FINER):
            middle = (low + high) / 2
            points[middle] = await longest(middle)
            low, high = (low, middle) if points[middle].status == "impossible" else (middle, high)
    return PeriodCurve(diagnostic, tuple(sorted(points.items())))
