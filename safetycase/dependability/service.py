"""How often, and for how long, protective failures and detected faults take a block out of service."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import product

import numpy as np

from safetycase.dependability.chain import Chain, Transition
from safetycase.dependability.course import Course
from safetycase.dependability.design import Design
from safetycase.dependability.driven import Drivers
from safetycase.dependability.occupancy import SIDE_TOLERANCE, time_share, watching
from safetycase.dependability.voting import FAULT, REPAIR, STOPPED
from safetycase.life.aged_rate import ZERO, AgedRate, total
from safetycase.life.laws import Floats
from safetycase.model.blocks import Structure
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError

# What a failure does: it takes its channel out, seen by a diagnostic or not, or it stops the block.
_SEEN, _UNSEEN, _STOPS = "seen", "unseen", "stops"
_PREVENTED, _DETECTION = "prevented", "detection"


@frozen
class Service:
    """Year by year, with ageing."""

    stop_rate: Floats  # per operating hour
    unavailability: Floats


@frozen
class Stops:
    """The chains that a block's service is read from."""

    until_stop: Course
    stopped: Course
    prevented: Course | None
    repair_time: float

    @property
    def courses(self) -> list[Course]:
        return [self.until_stop, self.stopped, *filter(None, [self.prevented])]

    def service(self) -> Service | None:
        try:
            stops, down = self.until_stop.yearly_hazard(), time_share(self.stopped)
            prevented = self.prevented.yearly_hazard() if self.prevented else 0.0
        except RefusalError:
            return None
        return Service(stops + prevented, np.minimum(down + prevented * self.repair_time, 1.0))


def stops_of(design: Design) -> Stops | None:
    """None where they cannot be told."""
    if design.block.markov:
        drawn, drivers = design.chain(), design.drivers(aged=True)
        if any(unit.protective != ZERO for unit in design.units.values()):
            return None  # the chain takes only its units' dangerous rates
        chain = drawn.keeping(lambda each: each.target not in drawn.dangerous)
    else:
        drivers, block = _drivers(design), design.block
        chain = _chain(block.structure, block.common_cause, _DETECTION in drivers, REPAIR in drivers)
    try:
        prevented = _prevented(design)
    except RefusalError:
        return None
    return Stops(
        Course.of(_until_stop(chain), drivers, design.calendar, SIDE_TOLERANCE),
        watching(chain, chain.protective, drivers, design.calendar),
        prevented,
        design.repair_time or 0.0,
    )


@lru_cache(maxsize=256)
def _until_stop(chain: Chain) -> Chain:
    return replace(chain, dangerous=chain.protective, protective=())


def _prevented(design: Design) -> Course | None:
    """The rate at which a diagnostic stops the block because its fault would have completed a hazard.

    That takes earlier dangerous faults, which only the block's own chain follows. Under shutdown, or where
    one channel permits, each detection stops the block anyway. A pair of 2x2oo2 is only taken out.
    """
    structure = design.block.structure
    if not structure or structure.needed == 1 or structure.groups > 1:
        return None
    if not (design.goes_on_voting or structure.isolates) or not any(f.prevents_hazard for f in design.faults):
        return None
    chain = design.chain()
    transitions = tuple(
        replace(each, target=_PREVENTED) if (each.target, each.cause) == (STOPPED, FAULT) else each
        for each in chain.transitions
        if each.target not in chain.dangerous
    )
    watched = replace(chain, dangerous=(_PREVENTED,), transitions=transitions)
    return Course.of(watched, design.drivers(aged=True), design.calendar, SIDE_TOLERANCE)


def _drivers(design: Design) -> Drivers:
    """Unlike channels are taken at their mean rate: exact in series, and on the safe side with a spare."""
    block, structure = design.block, design.block.structure
    assert structure
    weight, rates = 1 / structure.channels, design.fault_rates(aged=True)
    lost = [
        (weight * n, design.units[name].protective)
        for each in block.channel_units
        for name, n in each.items()
    ]
    covered = design.detection.coverage
    seen, stops = [(covered, total(lost))], []
    for fault in design.faults:
        found = [(weight, rates[name][fault]) for name in design.channel_names if fault.diagnostic]
        if structure.isolates:
            seen += found
        elif not design.goes_on_voting or (fault.prevents_hazard and structure.needed == 1):
            stops += found
    drivers = {_SEEN: [total(seen)], _UNSEEN: [total([(1 - covered, total(lost))])], _STOPS: [total(stops)]}
    if period := max((fault.period or 0.0 for fault in design.detection.classes), default=0.0):
        drivers[_DETECTION] = [AgedRate(1 / (period + block.negation_time))]
    if design.repair_time:
        drivers[REPAIR] = [AgedRate(1 / design.repair_time)]
    return drivers


@lru_cache(maxsize=256)
def _chain(structure: Structure, common_cause: float, detects: bool, repair: bool) -> Chain:
    """A state counts the channels, or whole pairs, that await a test, a diagnostic and a repair."""
    paired = structure.groups > 1
    members = structure.groups if paired else structure.channels
    spare = members - (1 if paired else structure.needed)

    def label(unseen: int, latent: int, in_repair: int) -> str:
        return STOPPED if unseen + latent + in_repair > spare else f"{unseen}, {latent}, {in_repair}"

    def moves(unseen: int, latent: int, in_repair: int) -> Iterator[tuple[str, str, float, str]]:
        working = (members - unseen - latent - in_repair) * structure.channels / members
        alone = working * (1 - common_cause)
        yield label(unseen + 1, latent, in_repair), "failure", alone, _UNSEEN
        yield from ((STOPPED, "common cause", common_cause, each) for each in (_SEEN, _UNSEEN))
        yield STOPPED, "detection", working, _STOPS
        if detects:
            yield label(unseen, latent + 1, in_repair), "failure", alone, _SEEN
        if latent:
            yield label(unseen, latent - 1, in_repair + 1), "detection", latent, _DETECTION
        if in_repair and repair:
            yield label(unseen, latent, in_repair - 1), "repair", in_repair, REPAIR

    counts = (range(spare + 1 if possible else 1) for possible in (True, detects, repair))
    states = [each for each in product(*counts) if sum(each) <= spare]
    transitions = [Transition(label(*state), *move) for state in states for move in moves(*state)]
    initial = label(0, 0, 0)
    tested = {label(*state): label(0, 0, sum(state) if repair else 0) for state in states}
    if repair:
        transitions.append(Transition(STOPPED, initial, "restoration", 1.0, REPAIR))
    else:
        tested[STOPPED] = initial
    return Chain(initial, (), (STOPPED,), tuple(transitions), tested, tested)
