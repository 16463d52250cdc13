"""One channel in each of the usual structures, to show why one was chosen."""

import math

import numpy as np

from safetycase.dependability.block_model import BlockModel
from safetycase.dependability.calendar import life_mean, summed
from safetycase.dependability.design import Design
from safetycase.life.aged_rate import total
from safetycase.life.laws import Floats
from safetycase.model.blocks import MARKOV, Structure, parse_structure
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError

STRUCTURES = tuple(map(parse_structure, ("1oo1", "2oo2", "2oo3", "2oo3R", "3oo3")))


def _faults_to_danger(structure: Structure) -> int:
    """Idealised: a structure that isolates does so at once and without fail."""
    return structure.channels if structure.isolates else structure.needed


def _at_least_good(count: int, channels: int, exposure: Floats) -> Floats:
    good, failed = np.exp(-exposure), -np.expm1(-exposure)
    return summed(
        math.comb(channels, n) * good**n * failed ** (channels - n) for n in range(count, channels + 1)
    )


def reliability(structure: Structure, exposure: Floats) -> Floats:
    """The probability of working without repair, at these values of rate times time."""
    return _at_least_good(structure.needed, structure.channels, exposure)


def safety(structure: Structure, exposure: Floats) -> Floats:
    """The probability of not being dangerous, likewise."""
    return _at_least_good(structure.channels - _faults_to_danger(structure) + 1, structure.channels, exposure)


def mean_exposure(structure: Structure) -> float:
    """The mean time to dangerous failure without repair, times the channel's rate."""
    return sum(1 / (structure.channels - failed) for failed in range(_faults_to_danger(structure)))


@frozen
class Alternative:
    structure: Structure
    pfh: float  # of the worst year
    unavailability: float | None
    mtbf: float | None


def alternatives(design: Design) -> list[Alternative]:
    """By the Markov model, of the block's worst channel with its diagnostics, repair and common cause."""
    block, rates = design.block, design.fault_rates(aged=False)
    worst = max(rates, key=lambda name: total([(1, each) for each in rates[name].values()]).constant)
    channel = block.channel_units[design.channel_names.index(worst)]
    found = []
    for structure in dict.fromkeys([*STRUCTURES, *filter(None, [block.structure])]):
        model = BlockModel(design.changed(structure=structure, channel=channel, channels=None))
        try:
            pfh, service = float(model.pfh(MARKOV).max()), model.service
        except RefusalError:
            continue
        stop_rate = life_mean(service.stop_rate, design.life) if service else 0.0
        down = life_mean(service.unavailability, design.life) if service else None
        found.append(Alternative(structure, pfh, down, 1 / stop_rate if stop_rate > 1e-300 else None))
    return found
