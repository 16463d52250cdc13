"""One block's figures, from its declaration and its units' rates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from safetycase.dependability.chain import Chain
from safetycase.dependability.faults import Detection, FaultClass
from safetycase.dependability.own_chain import own_chain
from safetycase.dependability.pfh import Pfh, summary
from safetycase.dependability.timeline import yearly_pfh
from safetycase.dependability.voting import COMMON, Voting, driver, voting_chain
from safetycase.life.aged_rate import AgedRate, total
from safetycase.life.laws import Floats
from safetycase.model.blocks import Block, Structure
from safetycase.model.problems import InputError, Location, RefusalError
from safetycase.model.project import Project
from safetycase.prediction.assembly import Finder

Rates = Mapping[Finder, AgedRate]
# A driver's rate is the highest of its candidates: common cause has one for each channel.
Drivers = Mapping[str, Sequence[AgedRate]]

_ZERO = AgedRate(0.0)


@dataclass(frozen=True)
class UnitInput:
    """A unit's dangerous rates, as a block takes them."""

    constant: Rates
    aged: Rates
    complete: bool


@dataclass(frozen=True)
class Channel:
    name: str  # alike channels share one
    units: Mapping[str, int]
    dangerous_rate: float
    fault_rates: tuple[float, ...]  # in the order of the block's `faults`


@dataclass(frozen=True)
class Arrow:
    """A transition of the chain, at constant rates."""

    source: str
    target: str
    cause: str
    rate: float


@dataclass(frozen=True)
class BlockResult(Pfh):
    title: str | None
    location: Location
    method: str
    transitions: tuple[Arrow, ...]
    # The rest describes a voting structure, and is empty for a block with its own chain.
    structure: str | None = None
    iec_name: str | None = None
    channels: tuple[Channel, ...] = ()
    faults: tuple[FaultClass, ...] = ()
    uncredited_diagnostics: tuple[str, ...] = ()
    absent_diagnostics: tuple[str, ...] = ()  # that an FMEDA relies on but the block does not run
    on_detection: str | None = None
    proof_test: float | None = None
    repair_time: float | None = None
    common_cause: float | None = None
    common_cause_detected: float | None = None
    pfh_common_cause: float | None = None  # the part of `pfh` that common cause gives


def solve_block(block: Block, project: Project, units: Mapping[str, UnitInput]) -> BlockResult:
    try:
        if block.structure:
            return _solve_voting(block, block.structure, project, units)
        assert block.markov  # the schema demands one or the other
        new, old = (
            {name: [total([(1, rate) for rate in rates(units[name]).values()])] for name in block.unit_names}
            for rates in (_constant, _aged)
        )
        return _solve(block, own_chain(block.markov), new, old, project, units)
    except RefusalError as refusal:
        raise InputError([refusal.at(block.location)]) from None


def _constant(unit: UnitInput) -> Rates:
    return unit.constant


def _aged(unit: UnitInput) -> Rates:
    return unit.aged


def _channel_drivers(
    channels: Mapping[str, Mapping[str, int]], detection: Detection, units: Mapping[str, Rates]
) -> dict[str, list[AgedRate]]:
    drivers: dict[str, list[AgedRate]] = {COMMON: []}
    for channel, counts in channels.items():
        terms: dict[FaultClass, list[tuple[float, AgedRate]]] = {fault: [] for fault in detection.classes}
        for name, count in counts.items():
            for finder, rate in units[name].items():
                for fault, share in detection.shares(finder).items():
                    terms[fault].append((count * share, rate))
        rates = {fault: total(each) for fault, each in terms.items()}
        drivers |= {driver(channel, fault): [rate] for fault, rate in rates.items()}
        drivers[COMMON].append(total([(fault.common_cause, rate) for fault, rate in rates.items()]))
    return drivers


def _solve_voting(
    block: Block, structure: Structure, project: Project, units: Mapping[str, UnitInput]
) -> BlockResult:
    detection = Detection(block, project.diagnostics, project.conditions.service_life)
    listed = block.channel_units
    names = [f"channel {listed.index(each) + 1}" for each in listed]
    channels = dict(zip(names, listed, strict=True))
    new, old = (
        _channel_drivers(channels, detection, {name: rates(units[name]) for name in block.unit_names})
        for rates in (_constant, _aged)
    )
    live = {name for name, candidates in old.items() if any(each != _ZERO for each in candidates)}
    faults = tuple(fault for fault in detection.classes if any(driver(name, fault) in live for name in names))
    voting = Voting(
        structure, names, faults, live, block.on_detection == "shutdown", project.repair_time(block)
    )
    fault_rates = {name: tuple(new[driver(name, fault)][0].constant for fault in faults) for name in names}
    relied_on = {
        name for unit in block.unit_names for finder in units[unit].constant for name in finder or ()
    }
    return replace(
        _solve(block, voting_chain(voting), new, old, project, units),
        structure=str(structure),
        iec_name=structure.iec_name,
        channels=tuple(
            Channel(name, channels[name], sum(fault_rates[name], 0.0), fault_rates[name]) for name in names
        ),
        faults=faults,
        uncredited_diagnostics=detection.uncredited,
        absent_diagnostics=tuple(sorted(relied_on - set(block.diagnostics))),
        on_detection="isolate" if structure.isolates else block.on_detection,
        proof_test=block.proof_test,
        repair_time=voting.repair_time,
        common_cause=block.common_cause,
        common_cause_detected=block.beta_detected,
        # It acts alike from every state in service, so it adds to the hazard rate exactly.
        pfh_common_cause=max(each.constant for each in new[COMMON]),
    )


def _solve(
    block: Block, chain: Chain, new: Drivers, old: Drivers, project: Project, units: Mapping[str, UnitInput]
) -> BlockResult:
    life = project.conditions.service_life

    def by_year(drivers: Drivers) -> Floats:
        def means(start: Floats, end: Floats) -> dict[str, Floats]:
            return {
                name: np.max([each.mean(start, end) for each in rates], axis=0)
                for name, rates in drivers.items()
            }

        laws = {wear for rates in drivers.values() for rate in rates for _, wear in rate.wear}
        breakpoints = np.concatenate([np.empty(0), *(wear.breakpoints(life) for wear in laws)])
        return yearly_pfh(chain, means, life, block.proof_test, breakpoints)

    constant = by_year(new)
    # Ageing is never credited, even in a chain where a unit's failure leads away from danger.
    with_aging = constant if old == new else np.maximum(by_year(old), constant)
    initial = {name: max(each.constant for each in rates) for name, rates in new.items()}
    return BlockResult(
        **summary(
            constant, with_aging, life, complete=all(units[name].complete for name in block.unit_names)
        ),
        title=block.title.into(project.identity.language) if block.title else None,
        location=block.location,
        method=block.method,
        transitions=_arrows(chain, initial),
    )


def _arrows(chain: Chain, drivers: Mapping[str, float]) -> tuple[Arrow, ...]:
    rates: dict[tuple[str, str, str], float] = {}
    for each in chain.transitions:
        key = (each.source, each.target, each.cause)
        rates[key] = rates.get(key, 0.0) + each.rate * (drivers[each.driver] if each.driver else 1)
    return tuple(Arrow(*key, rate) for key, rate in rates.items())
