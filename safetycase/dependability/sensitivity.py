"""Which inputs move a function's PFH most. Each is doubled and halved in turn, all else held."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from safetycase.dependability.block_model import BlockModel
from safetycase.dependability.design import Design
from safetycase.dependability.function_model import FunctionModel
from safetycase.life.aged_rate import AgedRate, total
from safetycase.life.aged_unit import UnitInput
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError

STEP = 2.0

Input = tuple[str, str]  # what, and of which unit, diagnostic, block, transition or event
Change = Callable[[float], Design]


@frozen
class Sensitivity:
    parameter: str
    of: str
    # The assessed PFH over its present value. None where that design cannot be solved.
    halved: float | None
    doubled: float | None

    @property
    def swing(self) -> float:
        ratios = [1.0, *(each for each in (self.halved, self.doubled) if each is not None)]
        return max(ratios) / max(min(ratios), 1e-300)


class Sensitivities:
    """Keeps each changed block, since functions share blocks."""

    def __init__(self, blocks: Mapping[str, BlockModel]) -> None:
        self._changes = {name: dict(_block_changes(name, model.design)) for name, model in blocks.items()}
        self._changed: dict[tuple[str, Input, float], BlockModel] = {}

    def of(self, model: FunctionModel) -> list[Sensitivity]:
        """The widest swing first. Inputs that move nothing are left out."""
        if not (present := model.assessed(model.pfh())):
            return []

        def ratio(key: Input, factor: float) -> float | None:
            try:
                return model.assessed(self._with(model, key, factor).pfh()) / present
            except RefusalError:
                return None

        inputs = [key for name in model.blocks for key in self._changes[name]]
        inputs += [(what, name) for name, unit in model.units.items() for what in _unit_changes(unit)]
        inputs += [("event_rate", name) for name, event in model.events.items() if event.rate]
        inputs += [("safe_down_time", name) for name, event in model.events.items() if event.safe_down_time]
        found = [Sensitivity(*key, ratio(key, 1 / STEP), ratio(key, STEP)) for key in dict.fromkeys(inputs)]
        return sorted((each for each in found if each.swing > 1.001), key=lambda each: -each.swing)

    def _with(self, model: FunctionModel, key: Input, factor: float) -> FunctionModel:
        what, name = key
        if what == "event_rate":
            return model.with_event(name, rate=factor * (model.events[name].rate or 0.0))
        if what == "safe_down_time":
            return model.with_event(name, safe_down_time=factor * model.down_time(model.events[name]))
        blocks = [block for block in model.blocks if key in self._changes[block]]
        for block in blocks:
            if (block, key, factor) not in self._changed:
                self._changed[block, key, factor] = BlockModel(self._changes[block][key](factor))
        model = model.with_blocks({block: self._changed[block, key, factor] for block in blocks})
        if change := _unit_changes(model.units[name]).get(what) if name in model.units else None:
            return replace(model, units={**model.units, name: change(factor)})
        return model


def _unit_changes(unit: UnitInput) -> dict[str, Callable[[float], UnitInput]]:
    def wear(factor: float) -> UnitInput:
        return unit.changed(
            lambda rate: AgedRate(rate.constant, tuple((factor * n, law) for n, law in rate.wear))
        )

    def uncovered(factor: float) -> UnitInput:
        constant, aged = (
            {finder: total([(factor if finder == () else 1, rate)]) for finder, rate in rates.items()}
            for rates in (unit.constant, unit.aged)
        )
        return replace(unit, constant=constant, aged=aged)

    changes: dict[str, Callable[[float], UnitInput]] = {"rate": unit.scaled}
    if unit.dangerous(aged=True).wear:
        changes["wear"] = wear
    if () in unit.constant and len(unit.constant) > 1:
        changes["undetected_rate"] = uncovered
    return changes


def _rest_scaled(share: float, factor: float) -> float:
    return max(1 - factor * (1 - share), 0.0)


def _block_changes(name: str, design: Design) -> Iterator[tuple[Input, Change]]:
    block = design.block

    def of_unit(unit: str, change: Callable[[float], UnitInput], factor: float) -> Design:
        return design.with_units({unit: change(factor)})

    def period(diagnostic: str, factor: float) -> Design:
        return design.with_diagnostic(diagnostic, period=factor * design.diagnostics[diagnostic].period)

    def coverage(diagnostic: str, factor: float) -> Design:
        return design.with_diagnostic(
            diagnostic, coverage=_rest_scaled(design.diagnostics[diagnostic].coverage, factor)
        )

    def time(key: str, factor: float) -> Design:
        return design.changed(**{key: factor * getattr(block, key)})

    def share(key: str, factor: float) -> Design:
        return design.changed(**{key: min(factor * getattr(block, key), 1.0)})

    def drawn(key: str, ends: tuple[str, str], factor: float) -> Design:
        assert block.markov
        transitions = tuple(
            each.changed(**{key: factor * getattr(each, key)})
            if (each.source, each.to) == ends and getattr(each, key)
            else each
            for each in block.markov.transitions
        )
        return design.changed(markov=block.markov.changed(transitions=transitions))

    for step in block.markov.transitions if block.markov else ():
        if not step.unit:
            what, key = ("transition_rate", "rate") if step.rate else ("transition_time", "mean_time")
            yield (what, f"{name}: {step.source} → {step.to}"), partial(drawn, key, (step.source, step.to))
    for unit, rates in design.units.items():
        yield from (
            ((what, unit), partial(of_unit, unit, each)) for what, each in _unit_changes(rates).items()
        )
    for diagnostic in design.diagnostics:
        yield ("period", diagnostic), partial(period, diagnostic)
        yield ("uncovered", diagnostic), partial(coverage, diagnostic)
    for change, keys in (
        (time, ("negation_time", "proof_test", "overhaul")),
        (share, ("common_cause", "common_cause_detected")),
    ):
        yield from (((key, name), partial(change, key)) for key in keys if getattr(block, key))
    if repair := design.repair_time:
        yield ("repair", name), lambda factor: replace(design, repair_time=factor * repair)
    if (covered := block.proof_test_coverage) < 1:
        yield (
            ("untested", name),
            lambda factor: design.changed(proof_test_coverage=_rest_scaled(covered, factor)),
        )
