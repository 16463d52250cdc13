"""The chain of a voting structure. One generator serves every MooN, 2oo3R and 2x2oo2."""

from collections.abc import Collection, Iterator
from functools import cache, lru_cache

from safetycase.dependability.chain import MAX_STATES, Chain, Transition
from safetycase.dependability.faults import FaultClass
from safetycase.model.blocks import Structure
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError

DANGEROUS, STOPPED = "dangerous", "stopped"
COMMON = "common"  # the driver of common cause
FAULT, COMMON_CAUSE, REPAIR = "fault", "common cause", "repair"
NEGATION = "negation"  # like REPAIR, it names a cause and its driver

_GOOD, _FOUND, _IN_REPAIR, _ISOLATED = "good", "found", "in repair", "isolated"

State = tuple[str, ...]  # of each channel
Move = tuple[State | str, str, float, str]  # target, cause, rate, driver


def driver(channel: str, fault: FaultClass) -> str:
    """The name of the rate at which a channel, or COMMON for all at once, suffers faults of a class."""
    return f"{channel}: {fault.state}"


def detection(diagnostic: str | None) -> str:
    """The name of the rate at which it finds a fault."""
    return f"detection: {diagnostic}"


@frozen
class Voting:
    """The shape of a block. Its rates and times are left to drivers."""

    structure: Structure
    channels: tuple[str, ...]  # channels of the same name are interchangeable
    faults: tuple[FaultClass, ...]  # without their periods
    drivers: frozenset[str]  # those that are not zero throughout
    shutdown: bool
    full_proof_test: bool = True
    ends_danger: bool = False  # the chain goes on from danger, by the way in which that is found
    soon_found: frozenset[str] = frozenset()  # there: the faults that take no longer to find than to repair


@lru_cache(maxsize=256)
def voting_chain(voting: Voting) -> Chain:
    initial = (_GOOD,) * voting.structure.channels
    states, known = [initial], {initial}

    @cache
    def label(state: State | str) -> str:
        if isinstance(state, str):
            return state
        if (state := _canonical(voting, state)) not in known:
            known.add(state)
            states.append(state)
        return " | ".join(" / ".join(state[each] for each in group) for group in voting.structure.members)

    rates: dict[tuple[str, str, str, str], float] = {}
    after_test, after_overhaul = {}, {}
    for state in states:
        source = label(state)
        for target, cause, rate, name in _moves(voting, state):
            if rate and name in voting.drivers:
                key = (source, label(target), cause, name)
                rates[key] = rates.get(key, 0.0) + rate
        after_overhaul[source] = label(_tested(voting, state, full=True))
        after_test[source] = label(_tested(voting, state, full=voting.full_proof_test))
        if len(states) > MAX_STATES:
            raise RefusalError(f"the block has over {MAX_STATES} states", "use fewer channels or diagnostics")
    transitions = [Transition(*key[:3], rate, key[3]) for key, rate in rates.items()]
    stops = any(each.target == STOPPED for each in transitions)
    if stops and REPAIR in voting.drivers:
        transitions.append(Transition(STOPPED, label(initial), "restoration", 1.0, REPAIR))
    dangerous = [DANGEROUS]
    if voting.ends_danger:
        transitions += _ways_out_of_danger(voting, label(initial))
        for fault in voting.faults:
            dangerous.append(_danger(fault))
            if not fault.diagnostic:
                after_overhaul[_danger(fault)] = label(initial)
                if not fault.escapes_proof_test:
                    after_test[_danger(fault)] = label(initial)
    return Chain(
        label(initial), tuple(dangerous), (STOPPED,) * stops, tuple(transitions), after_test, after_overhaul
    )


def _danger(fault: FaultClass) -> str:
    """Danger that lasts until a fault of this class is found."""
    return f"{DANGEROUS}, {fault.state}"


def _ways_out_of_danger(voting: Voting, initial: str) -> Iterator[Transition]:
    if REPAIR in voting.drivers:
        yield Transition(DANGEROUS, initial, "restoration", 1.0, REPAIR)
    for fault in voting.faults:
        if fault.diagnostic:
            yield Transition(_danger(fault), DANGEROUS, "detection", 1.0, detection(fault.diagnostic))


def _with(state: State, numbers: Collection[int], channel: str) -> State:
    return tuple(channel if number in numbers else each for number, each in enumerate(state))


def _swapped(voting: Voting, number: int) -> Collection[int]:
    """The channels that are isolated and repaired together: a pair cannot tell which of its two is wrong."""
    structure = voting.structure
    return structure.members[number // structure.group_size] if structure.groups > 1 else (number,)


def _negated(voting: Voting, state: State, number: int) -> State | str:
    """What the block does about a channel's fault."""
    if voting.structure.isolates:
        return STOPPED if _ISOLATED in state else _with(state, _swapped(voting, number), _ISOLATED)
    return STOPPED if voting.shutdown else _with(state, (number,), _IN_REPAIR)


def _found(voting: Voting, state: State, number: int) -> State | str:
    """Until the fault is negated, its channel goes on voting."""
    return _with(state, (number,), _FOUND) if NEGATION in voting.drivers else _negated(voting, state, number)


def _moves(voting: Voting, state: State) -> Iterator[Move]:
    if voting.ends_danger:
        yield from ((_danger(fault), COMMON_CAUSE, 1.0, driver(COMMON, fault)) for fault in voting.faults)
    else:
        yield DANGEROUS, COMMON_CAUSE, 1.0, COMMON
    for number, channel in enumerate(state):
        if channel == _GOOD:
            for fault in voting.faults:
                name = driver(voting.channels[number], fault)
                yield _failed(voting, state, number, fault), FAULT, 1 - fault.common_cause, name
        elif channel == _FOUND:
            yield _negated(voting, state, number), NEGATION, 1.0, NEGATION
        elif channel in (_IN_REPAIR, _ISOLATED):
            if number == min(swapped := _swapped(voting, number)):
                yield _with(state, swapped, _GOOD), REPAIR, 1.0, REPAIR
        else:
            fault = next(each for each in voting.faults if each.state == channel)
            yield _found(voting, state, number), "detection", 1.0, detection(fault.diagnostic)


def _failed(voting: Voting, state: State, number: int, fault: FaultClass) -> State | str:
    """A group on standby counts as one in service: it may be called on at any moment."""
    structure = voting.structure
    group = structure.members[number // structure.group_size]
    faulty = [state[each] for each in group if state[each] not in (_GOOD, _ISOLATED)]
    if len(faulty) + 1 < structure.needed:
        return _with(state, (number,), fault.state)
    if fault.prevents_hazard:
        return _negated(voting, state, number) if structure.groups > 1 else STOPPED
    if not voting.ends_danger:
        return DANGEROUS
    # As in the published duplex chain, repair starts at once where an earlier fault is soon found.
    waiting = {each.state: each for each in voting.faults if each.state not in voting.soon_found}
    if not waiting.keys() >= set(faulty):
        return DANGEROUS
    involved = [fault, *(waiting[each] for each in faulty)]
    return _danger(min(involved, key=voting.faults.index))


def _tested(voting: Voting, state: State, *, full: bool) -> State | str:
    """A test ends undetected faults, and a full one detects latent ones. It makes no repair quicker."""
    for number in range(len(state)):
        fault = next((each for each in voting.faults if each.state == state[number]), None)
        if fault and (full or not (fault.diagnostic or fault.escapes_proof_test)):
            after = _found(voting, state, number) if fault.diagnostic else _with(state, (number,), _GOOD)
            if isinstance(after, str):
                return after
            state = after
    return state


def _canonical(voting: Voting, state: State) -> State:
    """Interchangeable channels and groups with the faulty ones first, so that mirror states are one."""

    def rank(channel: str) -> tuple[bool, str]:
        return channel == _GOOD, channel

    names = [[voting.channels[each] for each in group] for group in voting.structure.members]
    groups = []
    for group, named in zip(voting.structure.members, names, strict=True):
        pools = {
            name: sorted((state[each] for each in group if voting.channels[each] == name), key=rank)
            for name in set(named)
        }
        groups.append([pools[name].pop(0) for name in named])
    if all(each == names[0] for each in names):
        groups.sort(key=lambda group: [*map(rank, group)])
    return tuple(channel for group in groups for channel in group)
