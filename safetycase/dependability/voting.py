"""The chain of a voting structure. One generator serves every MooN and 2oo3R."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from safetycase.dependability.chain import MAX_STATES, Chain, Transition
from safetycase.dependability.faults import FaultClass
from safetycase.model.blocks import Structure
from safetycase.model.problems import RefusalError

DANGEROUS, STOPPED = "dangerous", "stopped"
COMMON = "common"  # the driver of common cause

_GOOD, _IN_REPAIR, _ISOLATED = "good", "in repair", "isolated"

State = tuple[str, ...]  # of each channel
Move = tuple[State | str, str, float, str | None]  # target, cause, rate, driver


def driver(channel: str, fault: FaultClass) -> str:
    """The name of the rate at which a channel suffers faults of a class."""
    return f"{channel}: {fault.state}"


@dataclass(frozen=True)
class Voting:
    structure: Structure
    channels: Sequence[str]  # channels of the same name are interchangeable
    faults: Sequence[FaultClass]
    drivers: Collection[str]  # those that are not zero throughout
    shutdown: bool
    repair_time: float | None


def voting_chain(voting: Voting) -> Chain:
    initial = (_GOOD,) * voting.structure.channels
    states, known = [initial], {initial}

    def label(state: State | str) -> str:
        if isinstance(state, str):
            return state
        if (state := _canonical(voting, state)) not in known:
            known.add(state)
            states.append(state)
        return " / ".join(state)

    rates: dict[tuple[str, str, str, str | None], float] = {}
    after_test = {}
    for state in states:
        for target, cause, rate, name in _moves(voting, state):
            if rate and (name is None or name in voting.drivers):
                key = (label(state), label(target), cause, name)
                rates[key] = rates.get(key, 0.0) + rate
        tested = _tested(voting, state)
        after_test[label(state)] = label(initial if tested == STOPPED else tested)
        if len(states) > MAX_STATES:
            raise RefusalError(f"the block has over {MAX_STATES} states", "use fewer channels or diagnostics")
    transitions = [Transition(*key[:3], rate, key[3]) for key, rate in rates.items()]
    stops = any(each.target == STOPPED for each in transitions)
    if stops and voting.repair_time:
        transitions.append(Transition(STOPPED, label(initial), "restoration", 1 / voting.repair_time))
    return Chain(label(initial), (DANGEROUS,), (STOPPED,) * stops, tuple(transitions), after_test)


def _with(state: State, number: int, channel: str) -> State:
    return (*state[:number], channel, *state[number + 1 :])


def _found(voting: Voting, state: State, number: int) -> State | str:
    """What the detection of a channel's fault leads to."""
    if voting.structure.isolates:
        return STOPPED if _ISOLATED in state else _with(state, number, _ISOLATED)
    return STOPPED if voting.shutdown else _with(state, number, _IN_REPAIR)


def _moves(voting: Voting, state: State) -> Iterator[Move]:
    yield DANGEROUS, "common cause", 1.0, COMMON
    faulty_votes = sum(channel not in (_GOOD, _ISOLATED) for channel in state)
    completes = faulty_votes + 1 >= voting.structure.needed
    for number, channel in enumerate(state):
        if channel in (_IN_REPAIR, _ISOLATED) and voting.repair_time:
            yield _with(state, number, _GOOD), "repair", 1 / voting.repair_time, None
        for fault in voting.faults:
            if channel == _GOOD:
                last = STOPPED if fault.prevents_hazard else DANGEROUS
                target = last if completes else _with(state, number, fault.state)
                yield target, "fault", 1 - fault.common_cause, driver(voting.channels[number], fault)
            elif channel == fault.state and fault.period:
                yield _found(voting, state, number), "detection", 1 / fault.period, None


def _tested(voting: Voting, state: State) -> State | str:
    """A proof test ends undetected faults and detects latent ones. It makes no repair quicker."""
    for number, channel in enumerate(state):
        for fault in voting.faults:
            if channel == fault.state:
                after = _found(voting, state, number) if fault.diagnostic else _with(state, number, _GOOD)
                if isinstance(after, str):
                    return after
                state = after
    return state


def _canonical(voting: Voting, state: State) -> State:
    """Interchangeable channels in a fixed order, faulty ones first, so that mirror states are one."""
    pools = {
        name: sorted(
            (channel for channel, own in zip(state, voting.channels, strict=True) if own == name),
            key=lambda channel: (channel == _GOOD, channel),
        )
        for name in voting.channels
    }
    return tuple(pools[name].pop(0) for name in voting.channels)
