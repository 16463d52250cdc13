"""A block as declared, with its channels' rates. A changed copy asks what if."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from safetycase.dependability.calendar import Calendar
from safetycase.dependability.chain import Chain
from safetycase.dependability.driven import Drivers
from safetycase.dependability.faults import Detection, FaultClass, longest_credited
from safetycase.dependability.own_chain import own_chain
from safetycase.dependability.voting import COMMON, NEGATION, REPAIR, Voting, detection, driver, voting_chain
from safetycase.life.aged_rate import AgedRate, total
from safetycase.life.aged_unit import UnitInput
from safetycase.model.blocks import Block, Diagnostic
from safetycase.model.frozen import frozen_unique
from safetycase.model.project import Project

FaultRates = Mapping[str, Mapping[FaultClass, AgedRate]]  # by channel; alike channels share a name


@frozen_unique
class Design:
    block: Block
    diagnostics: Mapping[str, Diagnostic]
    repair_time: float | None
    life: float
    units: Mapping[str, UnitInput]

    @classmethod
    def of(cls, block: Block, project: Project, units: Mapping[str, UnitInput]) -> "Design":
        diagnostics = {name: project.diagnostics[name] for name in block.diagnostics}
        used = {name: units[name] for name in block.unit_names}
        return cls(block, diagnostics, project.repair_time(block), project.conditions.service_life, used)

    def changed(self, **keys: object) -> "Design":
        return replace(self, block=self.block.changed(**keys))

    def with_diagnostic(self, name: str, **keys: object) -> "Design":
        changed = self.diagnostics[name].changed(**keys)
        return replace(self, diagnostics={**self.diagnostics, name: changed})

    def with_units(self, units: Mapping[str, UnitInput]) -> "Design":
        return replace(self, units={name: units.get(name, each) for name, each in self.units.items()})

    @property
    def complete(self) -> bool:
        return all(unit.complete for unit in self.units.values())

    @cached_property
    def ages(self) -> bool:
        return any(unit.aged != unit.constant for unit in self.units.values())

    @cached_property
    def entries(self) -> tuple[int, ...]:
        """The numbers of the ageing entries whose laws reach it."""
        return tuple(sorted({wear.entry for unit in self.units.values() for wear in unit.laws}))

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.life, self.block.proof_test, self.block.overhaul)

    @property
    def goes_on_voting(self) -> bool:
        """Whether a channel that is known to be faulty votes until it is repaired."""
        structure = self.block.structure
        return self.block.on_detection == "continue" and not (structure and structure.isolates)

    @cached_property
    def detection(self) -> Detection:
        return Detection(self.block, self.diagnostics, self.life)

    @cached_property
    def channel_names(self) -> tuple[str, ...]:
        listed = self.block.channel_units
        return tuple(f"channel {listed.index(each) + 1}" for each in listed)

    @cached_property
    def faults(self) -> tuple[FaultClass, ...]:
        """The classes that occur, the quickest found first."""
        channels = self.fault_rates(aged=True).values()
        return tuple(fault for fault in self.detection.classes if any(each[fault] for each in channels))

    def fault_rates(self, *, aged: bool) -> FaultRates:
        return self._aged_rates if aged and self.ages else self._constant_rates

    @cached_property
    def _constant_rates(self) -> FaultRates:
        return self._sorted_rates(aged=False)

    @cached_property
    def _aged_rates(self) -> FaultRates:
        return self._sorted_rates(aged=True)

    def _sorted_rates(self, *, aged: bool) -> FaultRates:
        channels = {}
        for channel, counts in dict(zip(self.channel_names, self.block.channel_units, strict=True)).items():
            terms: dict[FaultClass, list[tuple[float, AgedRate]]] = {
                each: [] for each in self.detection.classes
            }
            for name, count in counts.items():
                for finder, rate in (self.units[name].aged if aged else self.units[name].constant).items():
                    for fault, share in self.detection.shares(finder).items():
                        terms[fault].append((count * share, rate))
            channels[channel] = {fault: total(each) for fault, each in terms.items()}
        return channels

    @cached_property
    def times(self) -> dict[str, float]:
        """The drivers that are no failure rate, by their mean times."""
        times = {detection(name): each.period for name, each in self.diagnostics.items()}
        times |= {REPAIR: self.repair_time or 0.0, NEGATION: self.block.negation_time}
        return {name: hours for name, hours in times.items() if hours}

    @cached_property
    def ranking(self) -> tuple[tuple[str, int | None], ...]:
        """All that its times decide of the chain and of the faults' classes."""
        periods = sorted(each.period for each in self.diagnostics.values())
        longest = longest_credited(self.block, self.life)
        ranks = (
            (name, periods.index(each.period) if each.period <= longest else None)
            for name, each in self.diagnostics.items()
        )
        return (*ranks, *((name, None) for name in self.times))

    def drivers(self, *, aged: bool) -> Drivers:
        return self._aged_drivers if aged and self.ages else self._constant_drivers

    @cached_property
    def _constant_drivers(self) -> Drivers:
        return self._drivers(aged=False)

    @cached_property
    def _aged_drivers(self) -> Drivers:
        return self._drivers(aged=True)

    def _drivers(self, *, aged: bool) -> Drivers:
        if self.block.markov:
            return {name: [unit.dangerous(aged=aged)] for name, unit in self.units.items()}
        drivers = {name: [AgedRate(1 / hours)] for name, hours in self.times.items()}
        channels = self.fault_rates(aged=aged)
        drivers[COMMON] = [
            total([(fault.common_cause, rate) for fault, rate in rates.items()])
            for rates in channels.values()
        ]
        for channel, rates in channels.items():
            drivers |= {driver(channel, fault): [rate] for fault, rate in rates.items()}
        return drivers

    @cached_property
    def drivers_in_danger(self) -> Drivers:
        """With ageing, for the chain that goes on from danger, where common cause keeps its class."""
        channels = self.fault_rates(aged=True).values()
        return {
            driver(COMMON, fault): [total([(fault.common_cause, rates[fault])]) for rates in channels]
            for fault in self.faults
        } | {**self.drivers(aged=True)}

    def chain(self, *, ends_danger: bool = False) -> Chain:
        block = self.block
        if block.markov:
            return own_chain(block.markov)
        assert block.structure  # the schema demands one or the other
        drivers = self.drivers_in_danger if ends_danger else self.drivers(aged=True)
        soon = (each for each in self.faults if each.period and each.period <= (self.repair_time or 0))
        return voting_chain(
            Voting(
                block.structure,
                self.channel_names,
                tuple(each.untimed for each in self.faults),
                frozenset(name for name, rates in drivers.items() if any(rates)),
                block.on_detection == "shutdown",
                block.proof_test_coverage == 1,
                ends_danger,
                frozenset(each.state for each in soon if ends_danger),
            )
        )
