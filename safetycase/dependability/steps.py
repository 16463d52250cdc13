"""Cuts each segment of the life into steps of constant rates."""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np

from safetycase.dependability.driven import Blend
from safetycase.life.laws import Floats

# A segment is solved once for each count, with that many equal steps. Each is a power of two.
Counts = tuple[int, ...]


def durations(lengths: Floats, counts: Counts) -> Floats:
    """[segment, step]"""
    hours: Floats = lengths[:, None] / np.repeat(counts, counts)
    return hours


def added_hazards(blends: tuple[Blend, ...], starts: Floats, lengths: Floats, counts: Counts) -> Floats:
    """[blend, segment, step], with the steps of one count after those of the other."""
    begin, end = (starts[:, None] + lengths[:, None] * _edges(counts)).reshape(2, -1)
    added = np.zeros((len(blends), len(begin)))
    with np.errstate(over="ignore", invalid="ignore"):
        for row, blend in zip(added, blends, strict=True):
            for weight, wear in blend:
                row += weight * _spread(wear.mean(begin, end))
    return added.reshape(len(blends), len(starts), sum(counts))


@lru_cache
def _edges(counts: Counts) -> Floats:
    """Where the steps begin, and where they end, as shares of a segment."""
    return np.array([pair for count in counts for pair in pairwise(np.arange(count + 1) / count)]).T[:, None]


def _spread(means: Floats) -> Floats:
    """Moves each pair of steps apart to the two Gauss points, keeping their mean.

    PFH goes with the square of a rate or more, which step means alone would understate.
    """
    early, late = means[0::2], means[1::2]
    middle = (early + late) / 2
    offset = np.minimum(np.maximum((late - early) / math.sqrt(3), -middle), middle)
    early[...], late[...] = middle - offset, middle + offset
    return means
