"""The chain of a voting structure. One generator serves every MooN and 2oo3R."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from safetycase.dependability.chain import MAX_STATES, Chain, Transition
from safetycase.model.blocks import Diagnostic, Structure
from safetycase.model.problems import RefusalError

DANGEROUS, STOPPED = "dangerous", "stopped"
COMMON = "common"  # the driver of common cause: the highest of the channels' rates

_GOOD, _IN_REPAIR, _ISOLATED = "good", "in repair", "isolated"

State = tuple[str, ...]  # of each channel


@dataclass(frozen=True)
class FaultClass:
    """The share of a channel's dangerous rate that one diagnostic finds first, or that none finds."""

    share: float
    diagnostic: str | None = None
    period: float | None = None
    prevents_hazard: bool = False

    @property
    def state(self) -> str:
        return f"latent ({self.diagnostic})" if self.diagnostic else "undetected"


def fault_classes(diagnostics: Mapping[str, Diagnostic]) -> tuple[FaultClass, ...]:
    """Diagnostics overlap: a slower one adds only what it covers beyond the quicker ones."""
    classes, covered = [], 0.0
    # Of two equally quick diagnostics, one that prevents the hazard reacts to all that it covers.
    for name, each in sorted(
        diagnostics.items(), key=lambda item: (item[1].period, not item[1].prevents_hazard)
    ):
        if each.coverage > covered:
            classes.append(FaultClass(each.coverage - covered, name, each.period, each.prevents_hazard))
            covered = each.coverage
    return (*classes, FaultClass(1 - covered)) if covered < 1 else tuple(classes)


@dataclass(frozen=True)
class Voting:
    structure: Structure
    drivers: Sequence[str]  # of each channel; channels with the same driver are interchangeable
    faults: Sequence[FaultClass]
    shutdown: bool
    repair_time: float | None
    common_cause: float
    common_cause_detected: float

    def beta(self, fault: FaultClass) -> float:
        return self.common_cause_detected if fault.diagnostic else self.common_cause

    @property
    def common_share(self) -> float:
        return sum(fault.share * self.beta(fault) for fault in self.faults)


def voting_chain(voting: Voting) -> Chain:
    initial = (_GOOD,) * voting.structure.channels
    states, known = [initial], {initial}
    rates: dict[tuple[str, str, str, str | None], float] = {}
    for state in states:
        for target, cause, rate, driver in _moves(voting, state):
            if not rate:
                continue
            if not isinstance(target, str):
                target = _canonical(voting, target)
                if target not in known:
                    known.add(target)
                    states.append(target)
            key = (_label(state), target if isinstance(target, str) else _label(target), cause, driver)
            rates[key] = rates.get(key, 0.0) + rate
        if len(states) > MAX_STATES:
            raise RefusalError(f"the block has over {MAX_STATES} states", "use fewer channels or diagnostics")
    transitions = [Transition(*key[:3], rate, key[3]) for key, rate in rates.items()]
    stops = any(each.target == STOPPED for each in transitions)
    if stops and voting.repair_time:
        transitions.append(Transition(STOPPED, _label(initial), "restoration", 1 / voting.repair_time))
    return Chain(_label(initial), (DANGEROUS,), (STOPPED,) * stops, tuple(transitions))


def _moves(voting: Voting, state: State) -> Iterator[tuple[State | str, str, float, str | None]]:
    yield DANGEROUS, "common cause", voting.common_share, COMMON
    faulty_votes = sum(channel not in (_GOOD, _ISOLATED) for channel in state)
    completes = faulty_votes + 1 >= voting.structure.needed
    for number, channel in enumerate(state):

        def becoming(new: str, number: int = number) -> State:
            return (*state[:number], new, *state[number + 1 :])

        if channel in (_IN_REPAIR, _ISOLATED) and voting.repair_time:
            yield becoming(_GOOD), "repair", 1 / voting.repair_time, None
        for fault in voting.faults:
            if channel == _GOOD:
                last = STOPPED if fault.prevents_hazard else DANGEROUS
                alone = fault.share * (1 - voting.beta(fault))
                yield last if completes else becoming(fault.state), "fault", alone, voting.drivers[number]
            elif channel == fault.state and fault.period:
                if voting.structure.isolates:
                    found = STOPPED if _ISOLATED in state else becoming(_ISOLATED)
                else:
                    found = STOPPED if voting.shutdown else becoming(_IN_REPAIR)
                yield found, "detection", 1 / fault.period, None


def _canonical(voting: Voting, state: State) -> State:
    """Interchangeable channels in a fixed order, faulty ones first, so that mirror states are one."""
    pools = {
        driver: sorted(
            (channel for channel, own in zip(state, voting.drivers, strict=True) if own == driver),
            key=lambda channel: (channel == _GOOD, channel),
        )
        for driver in voting.drivers
    }
    return tuple(pools[driver].pop(0) for driver in voting.drivers)


def _label(state: State) -> str:
    return " / ".join(state)
