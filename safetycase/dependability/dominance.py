"""What keeps a target out of reach once one input of a block is at its best."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from safetycase.dependability.demand import Demand
from safetycase.dependability.design import Design
from safetycase.life.laws import Floats
from safetycase.model.blocks import IEC61508, STEADY_STATE
from safetycase.model.language import tr


def dominant(name: str, demand: Demand) -> str:
    block = demand.blocks[name]
    if (whole := demand.pfh_load()) <= 1:
        return tr("the protective failures, against the target of MTBF or availability")
    absent = {name: np.zeros_like(block.pfh())}
    if demand.pfh_load(absent) > min(whole / 2, 1):
        return _largest_other(demand, absent)
    if demand.assessed(block.common_cause) > demand.assessed(block.pfh()) / 2:
        return tr("common cause")
    return _longest_exposure(block.design)


def _largest_other(demand: Demand, absent: Mapping[str, Floats]) -> str:
    year = int(np.argmax(demand.yearly_load(absent)))
    shares: dict[str, float] = defaultdict(float)
    for model in demand.models:
        for event, each in model.tree_years(instead=absent).contributions.items() if model.diagram else ():
            shares[tr("the event {event}", event=event)] += each[year]
        for block, count in model.function.blocks.items():
            if block not in absent:
                shares[tr("the block {block}", block=block)] += count * model.blocks[block].pfh()[year]
    return max(shares, key=shares.__getitem__)


def _longest_exposure(design: Design) -> str:
    """Independent faults combine in proportion to their rate times the time that they go on voting."""
    block = design.block
    if not block.structure:
        return tr("the chain's other transitions")
    if block.structure.needed == 1:
        return tr("single faults, since one channel can permit alone")
    shares: dict[str, float] = defaultdict(float)
    repair_counts = design.goes_on_voting or block.method in (STEADY_STATE, IEC61508)
    for fault in design.faults:
        rate = max(rates[fault].constant for rates in design.fault_rates(aged=False).values())
        if fault.period:
            shares[tr("the period of {diagnostic}", diagnostic=fault.diagnostic)] += rate * fault.period
            shares[tr("the negation time")] += rate * block.negation_time
            shares[tr("the repair time")] += rate * (design.repair_time or 0.0) * repair_counts
        elif fault.escapes_proof_test:
            shares[tr("the faults that no proof test finds")] += rate * _wait(block.overhaul, design.life)
        else:
            shares[tr("the faults that no diagnostic finds")] += rate * _wait(block.proof_test, design.life)
    return max(shares, key=shares.__getitem__)


def _wait(interval: float | None, life: float) -> float:
    return min(interval / 2, life) if interval else life
