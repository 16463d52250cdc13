"""One block's figures, from its declaration and its units' rates."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from safetycase.dependability.chain import Chain
from safetycase.dependability.own_chain import own_chain
from safetycase.dependability.pfh import Pfh, summary
from safetycase.dependability.timeline import yearly_pfh
from safetycase.dependability.voting import COMMON, FaultClass, Voting, fault_classes, voting_chain
from safetycase.life.aged_rate import AgedRate, total
from safetycase.life.laws import Floats
from safetycase.model.blocks import Block, Structure
from safetycase.model.problems import InputError, Location, RefusalError
from safetycase.model.project import Project
from safetycase.prediction.unit_rate import UnitRate


@dataclass(frozen=True)
class Channel:
    name: str  # alike channels share one
    units: Mapping[str, int]
    dangerous_rate: float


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
    on_detection: str | None = None
    proof_test: float | None = None
    repair_time: float | None = None
    common_cause: float | None = None
    common_cause_detected: float | None = None
    pfh_common_cause: float | None = None  # the part of `pfh` that common cause gives


def longest_credited_period(block: Block, life: float) -> float:
    """Detection at the rate 1/period is on the safe side of a fixed period only up to here."""
    return min(block.proof_test or life, life) / 2


def solve_block(
    block: Block, project: Project, units: Mapping[str, UnitRate], aged: Mapping[str, AgedRate]
) -> BlockResult:
    try:
        if block.markov:
            drivers = {name: {name: 1} for name in block.unit_names}
            return _solve(block, own_chain(block.markov), drivers, project, units, aged)
        assert block.structure  # the schema demands one or the other
        return _solve_voting(block, block.structure, project, units, aged)
    except RefusalError as refusal:
        raise InputError([refusal.at(block.location)]) from None


def _solve_voting(
    block: Block,
    structure: Structure,
    project: Project,
    units: Mapping[str, UnitRate],
    aged: Mapping[str, AgedRate],
) -> BlockResult:
    longest = longest_credited_period(block, project.conditions.service_life)
    diagnostics = {name: project.diagnostics[name] for name in block.diagnostics}
    credited = {name: each for name, each in diagnostics.items() if each.period <= longest}
    listed = block.channel_units
    channels = tuple(
        Channel(
            f"channel {listed.index(each) + 1}",
            each,
            sum(count * units[name].dangerous_rate for name, count in each.items()),
        )
        for each in listed
    )
    beta_detected = block.common_cause if block.common_cause_detected is None else block.common_cause_detected
    voting = Voting(
        structure=structure,
        drivers=[channel.name for channel in channels],
        faults=fault_classes(credited),
        shutdown=block.on_detection == "shutdown",
        repair_time=project.repair_time(block),
        common_cause=block.common_cause,
        common_cause_detected=beta_detected,
    )
    drivers = {channel.name: channel.units for channel in channels}
    return replace(
        _solve(block, voting_chain(voting), drivers, project, units, aged),
        structure=str(structure),
        iec_name=structure.iec_name,
        channels=channels,
        faults=tuple(voting.faults),
        uncredited_diagnostics=tuple(name for name in diagnostics if name not in credited),
        on_detection="isolate" if structure.isolates else block.on_detection,
        proof_test=block.proof_test,
        repair_time=voting.repair_time,
        common_cause=block.common_cause,
        common_cause_detected=beta_detected,
        # It acts alike from every state in service, so it adds to the hazard rate exactly.
        pfh_common_cause=voting.common_share * max(channel.dangerous_rate for channel in channels),
    )


def _solve(
    block: Block,
    chain: Chain,
    drivers: Mapping[str, Mapping[str, int]],
    project: Project,
    units: Mapping[str, UnitRate],
    aged: Mapping[str, AgedRate],
) -> BlockResult:
    life = project.conditions.service_life

    def summed(rates: Mapping[str, AgedRate]) -> dict[str, AgedRate]:
        return {
            driver: total([(count, rates[name]) for name, count in counts.items()])
            for driver, counts in drivers.items()
        }

    def means(rates: Mapping[str, AgedRate], start: Floats, end: Floats) -> dict[str, Floats]:
        found = {driver: rate.mean(start, end) for driver, rate in rates.items()}
        return found | {COMMON: np.max(list(found.values()), axis=0)} if block.structure else found

    def by_year(rates: Mapping[str, AgedRate]) -> Floats:
        wear = [each.breakpoints(life) for rate in rates.values() for _, each in rate.wear]
        breakpoints = np.concatenate([np.empty(0), *wear])
        return yearly_pfh(
            chain, lambda start, end: means(rates, start, end), life, block.proof_test, breakpoints
        )

    new = summed({name: AgedRate(units[name].dangerous_rate) for name in block.unit_names})
    old = summed(aged)
    constant = by_year(new)
    # Ageing is never credited, even in a chain where a unit's failure leads away from danger.
    with_aging = constant if old == new else np.maximum(by_year(old), constant)
    initial = {driver: float(rate[0]) for driver, rate in means(new, np.zeros(1), np.ones(1)).items()}
    return BlockResult(
        **summary(
            constant, with_aging, life, complete=all(units[name].complete for name in block.unit_names)
        ),
        title=block.title.into(project.identity.language) if block.title else None,
        location=block.location,
        method=block.method,
        transitions=tuple(
            Arrow(
                each.source, each.target, each.cause, each.rate * (initial[each.driver] if each.driver else 1)
            )
            for each in chain.transitions
        ),
    )
