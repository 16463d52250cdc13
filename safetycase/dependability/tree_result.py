"""The results of a function's fault tree, in the function's worst year."""

import math
from collections.abc import Mapping

import numpy as np

from safetycase.dependability.function_model import FunctionModel
from safetycase.dependability.measures import Danger, occurred
from safetycase.dependability.tree_logic import fault_tree
from safetycase.dependability.trees.importance import importance
from safetycase.life.laws import Floats
from safetycase.model.blocks import MARKOV
from safetycase.model.fault_tree import FaultTree, Gate
from safetycase.model.frozen import frozen
from safetycase.model.problems import Location

MAX_CUT_SETS = 20_000


@frozen
class EventResult:
    title: str | None
    location: Location
    block: str | None
    unit: str | None
    rate: float
    safe_down_time: float
    probability: float
    share: float  # of the listed cut sets' rate, in those that hold the event
    birnbaum: float
    criticality: float | None
    risk_achievement_worth: float | None
    risk_reduction_worth: float | None


@frozen
class CutSet:
    events: tuple[str, ...]
    probability: float
    rate: float  # by itself; the cut sets' sum is at least the PFH


@frozen
class TreeResult:
    top: str
    gates: Mapping[str, Gate]
    events: Mapping[str, EventResult]  # the highest share first
    probability: float
    frequency: float
    cut_sets: tuple[CutSet, ...]  # the highest rate first
    cut_set_order: int
    larger_cut_sets: bool
    single_events: tuple[str, ...]  # the cut sets of order one

    @property
    def logic(self) -> FaultTree:
        return FaultTree(self.top, self.gates)


def tree_result(model: FunctionModel, year: int, language: str) -> TreeResult:
    from safetycase.dependability.trees.cut_sets import minimal_cut_sets  # it loads oxidd

    tree, diagram, years = model.function.tree, model.diagram, model.tree_years()
    assert tree
    assert diagram
    rates, present = (
        {name: float(each[year - 1]) for name, each in of.items()} for of in (years.rates, years.present)
    )

    def cut_set(names: tuple[str, ...]) -> CutSet:
        rate = math.fsum(
            rates[last] * math.prod(present[each] for each in names if each != last) for last in names
        )
        return CutSet(names, math.prod(present[each] for each in names), rate)

    found = minimal_cut_sets(diagram, tree.cut_set_order, MAX_CUT_SETS)
    cut_sets = tuple(sorted(map(cut_set, found.sets), key=lambda each: -each.rate))
    shares, whole = dict.fromkeys(rates, 0.0), math.fsum(each.rate for each in cut_sets)
    for cut in cut_sets:
        for name in cut.events:
            shares[name] += cut.rate / (whole or 1)
    events = {}
    for each in sorted(importance(diagram, present), key=lambda each: -round(shares[each.event], 9)):
        event = tree.events[each.event]
        events[each.event] = EventResult(
            event.title.into(language) if event.title else None,
            event.location,
            event.block,
            event.unit,
            rates[each.event],
            model.down_time(event),
            each.probability,
            shares[each.event],
            each.birnbaum,
            each.criticality,
            each.risk_achievement_worth,
            each.risk_reduction_worth,
        )
    logic = fault_tree(tree)
    return TreeResult(
        logic.top,
        logic.gates,
        events,
        float(years.probability[year - 1]),
        float(years.frequency[year - 1]),
        cut_sets,
        tree.cut_set_order,
        found.larger_exist,
        found.single_events,
    )


def tree_danger(model: FunctionModel, blocks: Mapping[str, Danger]) -> tuple[Floats, Floats]:
    """The probability of the top event without repair, and with it."""
    assert model.diagram
    years = model.tree_years(instead={name: each.pfh(MARKOV) for name, each in model.blocks.items()})
    ever = {name: occurred(rate, model.life) for name, rate in years.rates.items()}
    unrepaired = {
        name: blocks[each.block].without_repair if each.block else ever[name]
        for name, each in model.events.items()
    }
    repaired = {name: np.minimum(years.present[name], ever[name]) for name in ever}
    return model.diagram.probability(unrepaired)[0], model.diagram.probability(repaired)[0]
