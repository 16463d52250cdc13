"""The inputs of a block that have an operating limit, and the values that are worth trying for each."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from safetycase.dependability.block_model import BlockModel
from safetycase.dependability.design import Design
from safetycase.dependability.faults import longest_credited
from safetycase.life.aged_rate import total
from safetycase.model.blocks import MARKOV
from safetycase.model.frozen import frozen

PERIOD, REPAIR, NEGATION = "period", "repair", "negation_time"
MEAN_TIME, CHANNEL_RATE = "mean_time", "channel_rate"
PROOF_TEST, OVERHAUL = PROOF_TESTS = ("proof_test", "overhaul")

_MILLISECOND = 1 / 3_600_000
_DAY, MONTH = 24.0, 730.0  # a test more frequent than daily is a diagnostic
_RATE_FACTORS = (1e-12, 1e-3, 10, 1e3, 1e6, 1e9, 1e12)
_HIGHEST_RATE = 1.0
_JUST = 1e-10


@frozen
class Parameter:
    name: str
    of: str | None
    current: float | None
    start: float  # gives the design as it is
    change: Callable[[Design, float], Design]
    stations: tuple[float, ...]  # the ends of its range, and both sides of each value at which PFH may jump
    shared_by: frozenset[str] = frozenset()  # the blocks that have a diagnostic or crew in common
    rising: frozenset[str] = frozenset()  # those of them whose PFH never falls between two stations
    unmoved: frozenset[str] = frozenset()  # the blocks whose PFH does not depend on it
    solved_at: Callable[[Design, float], float] | None = None  # a value that does for a block as well

    def applied(self, model: BlockModel, value: float) -> BlockModel:
        value = self.solved_at(model.design, value) if self.solved_at else value

        def changed() -> BlockModel:
            factor = value / self.start if self.name == CHANNEL_RATE else 1.0
            return model.retimed(self.change(model.design, value), factor)

        # The others that share it try the same values.
        return model.variant((self.name, self.of, value), changed) if self.shared_by else changed()

    @property
    def worse(self) -> list[float]:
        return sorted(each for each in self.stations if each > self.start)

    @property
    def better(self) -> list[float]:
        return sorted((each for each in self.stations if each < self.start), reverse=True)

    @property
    def best(self) -> float:
        return min(self.start, *self.stations)


def parameters_of(name: str, designs: Mapping[str, Design]) -> Iterator[Parameter]:
    """`designs` holds the block and those beside it. A diagnostic or crew that they share changes in all."""
    design = designs[name]
    block = design.block
    if block.markov:
        yield from _of_own_chain(design)
        return
    yield from (period_of(each, designs) for each in design.diagnostics)
    if negation := block.negation_time:
        yield _time(NEGATION, None, negation, design.life, partial(_with_key, NEGATION))
    if design.repair_time:
        yield repair_of(name, designs)
    # Past twice a diagnostic's period, the interval gives it credit.
    credit = [2 * each.period for each in design.diagnostics.values() if _DAY < 2 * each.period < design.life]
    yield _test(design, PROOF_TEST, _both_sides(credit))
    if block.proof_test_coverage < 1 or block.overhaul:
        yield _test(design, OVERHAUL, ())
    channels = design.fault_rates(aged=False).values()
    if rate := max(total([(1, each) for each in rates.values()]).constant for rates in channels):
        yield _rate(design, None, rate)


def period_of(diagnostic: str, designs: Mapping[str, Design]) -> Parameter:
    running = {name: each for name, each in designs.items() if diagnostic in each.diagnostics}
    jumps = {jump for each in running.values() for jump in _period_jumps(diagnostic, each)}
    just_short = {each * (1 - _JUST): each for each in jumps}
    period = next(iter(running.values())).diagnostics[diagnostic].period

    def solved_at(design: Design, hours: float) -> float:
        own, jump = _period_jumps(diagnostic, design), just_short.get(hours)
        if jump and all(abs(each / jump - 1) > 10 * _JUST for each in own):
            hours = jump * (1 + _JUST)  # of another block, so one solution on the worse side serves for both
        return min(hours, own[-1] * (1 + _JUST))

    def change(design: Design, hours: float) -> Design:
        return design.with_diagnostic(diagnostic, period=hours)

    stations, shared = (_MILLISECOND, *_both_sides(jumps)), frozenset(running)
    return Parameter(
        PERIOD, diagnostic, period, period, change, stations, shared, shared, solved_at=solved_at
    )


def _period_jumps(diagnostic: str, design: Design) -> list[float]:
    """Without credit the period no longer matters, so the last one stands for the whole life."""
    last = longest_credited(design.block, design.life)
    # The quickest diagnostic decides whether a hazard is prevented.
    prevents = any(each.prevents_hazard for each in design.diagnostics.values())
    others = (each.period for name, each in design.diagnostics.items() if prevents and name != diagnostic)
    return [*(each for each in others if each < last), last]


def repair_of(name: str, designs: Mapping[str, Design]) -> Parameter:
    design = designs[name]
    crew = design.block.repair if isinstance(design.block.repair, str) else None
    served = frozenset(key for key, each in designs.items() if crew and each.block.repair == crew)
    time = _time(REPAIR, crew, design.repair_time or 0.0, design.life, _with_repair)
    rising = frozenset(key for key in served if _rises_with_repair(designs[key]))
    stopping = (
        key for key in rising if designs[key].block.method == MARKOV and not designs[key].goes_on_voting
    )
    return replace(time, shared_by=served, rising=rising, unmoved=frozenset(stopping))


def _rises_with_repair(design: Design) -> bool:
    """A stop is no operating time, so it changes nothing. But an isolated channel cannot fail."""
    structure = design.block.structure
    return structure is not None and not structure.isolates


def _with_repair(design: Design, hours: float) -> Design:
    return replace(design, repair_time=hours)


def _with_key(key: str, design: Design, hours: float) -> Design:
    return design.changed(**{key: hours})


def _both_sides(values: Iterable[float]) -> tuple[float, ...]:
    return tuple(side for each in values for side in (each * (1 - _JUST), each * (1 + _JUST)))


def _time(
    key: str, of: str | None, hours: float, life: float, change: Callable[[Design, float], Design]
) -> Parameter:
    return Parameter(key, of, hours, hours, change, (_MILLISECOND, life))


def _test(design: Design, key: str, jumps: tuple[float, ...]) -> Parameter:
    life, interval = design.life, getattr(design.block, key)
    # A test at the very end changes a closed form. In a chain it can only cost a diagnostic its credit.
    if design.block.method != MARKOV or any(2 * each.period == life for each in design.diagnostics.values()):
        jumps = (*jumps, life * (1 - _JUST))
    stations = (min(_DAY, life), min(MONTH, life), *jumps, life)
    start = min(interval or life, life)
    return Parameter(key, None, interval, start, partial(_with_key, key), stations)


def _rate(design: Design, unit: str | None, rate: float) -> Parameter:
    """Of one unit, or of all. Ageing grows in proportion."""

    def change(design: Design, value: float) -> Design:
        units = {key: each.scaled(value / rate) for key, each in design.units.items() if unit in (None, key)}
        return design.with_units(units)

    stations = [rate * factor for factor in _RATE_FACTORS if rate * factor < _HIGHEST_RATE]
    return Parameter(CHANNEL_RATE, unit, rate, rate, change, (*stations, _HIGHEST_RATE))


def _of_own_chain(design: Design) -> Iterator[Parameter]:
    drawn = design.block.markov
    assert drawn

    def change(index: int, design: Design, hours: float) -> Design:
        transitions = list(drawn.transitions)
        transitions[index] = transitions[index].changed(mean_time=hours)
        return design.changed(markov=drawn.changed(transitions=tuple(transitions)))

    # Only the times of these are sure to be of detection or repair, in which longer is worse.
    mending = (drawn.initial, *drawn.protective)
    for index, each in enumerate(drawn.transitions):
        if each.mean_time and each.source not in drawn.dangerous and each.to in mending:
            yield _time(
                MEAN_TIME, f"{each.source} → {each.to}", each.mean_time, design.life, partial(change, index)
            )
    for key, unit in design.units.items():
        if rate := unit.dangerous(aged=False).constant:
            yield _rate(design, key, rate)
