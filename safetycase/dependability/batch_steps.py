"""The probabilities of every step of a batch of chains."""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from safetycase.dependability.driven import DrivenChain
from safetycase.dependability.layout import PAGE, Strung
from safetycase.dependability.solver import ANY_DECAY, exponentials
from safetycase.dependability.steps import Counts, durations
from safetycase.life.aged_rate import MAX_RATE
from safetycase.life.laws import Floats
from safetycase.model.problems import RefusalError

_SAME_LENGTH = 1e-11
_NODES = 8
_SMOOTH = 1e-8  # the last term of a probability's Chebyshev series, over its least value

Flags = NDArray[np.bool_]


def batch_steps(chains: Sequence[DrivenChain], strung: Strung, counts: Counts) -> tuple[list[Floats], Flags]:
    """For each count, [segment, step, i, j]; and which chains have real rates. All are linear, or none."""
    return (_of_linear if chains[0].is_linear else _of_any)(chains, strung, counts)


def _by_count(steps: Floats, counts: Counts) -> list[Floats]:
    return [steps[:, first:last] for first, last in pairwise(accumulate(counts, initial=0))]


def _one_by_one(rates: Floats, lengths: Floats, counts: Counts) -> list[Floats]:
    parts = ANY_DECAY if counts == (1,) else 1
    return _by_count(exponentials(rates, durations(lengths, counts), parts), counts)


def _of_any(chains: Sequence[DrivenChain], strung: Strung, counts: Counts) -> tuple[list[Floats], Flags]:
    size = chains[0].size
    rates, sound = np.zeros((len(strung.lengths), sum(counts), size, size)), np.ones(len(chains), bool)
    for number, (driven, layout, first) in enumerate(zip(chains, strung.layouts, strung.firsts, strict=True)):
        added, own = layout.added.reshape(len(layout.added), -1), rates[first : first + len(layout.lengths)]
        try:
            own[...] = driven.rates(added[: len(driven.blends)]).reshape(own.shape)
        except RefusalError:
            sound[number] = False
    return _one_by_one(rates, strung.lengths, counts), sound


def _of_linear(chains: Sequence[DrivenChain], strung: Strung, counts: Counts) -> tuple[list[Floats], Flags]:
    """A chain's longest segments, which are most, differ only in the one added hazard."""
    size, owners = chains[0].size, strung.owners
    added = np.concatenate([each.added[0] for each in strung.layouts])
    least, most = (
        each.reduceat(added.ravel(), strung.firsts * sum(counts)) for each in (np.minimum, np.maximum)
    )
    tables = np.concatenate([each.table for each in chains])
    rows = np.array([len(each.table) for each in chains])
    with np.errstate(over="ignore", invalid="ignore"):
        highest = tables[:, 0] + tables[:, -1] * most.repeat(rows)
        sound = np.maximum.reduceat(highest, rows.cumsum() - rows) <= MAX_RATE
        lines = np.array([each.table.T.dot(each.chain.operating.by_driver) for each in chains])
    lines[~sound] = 0
    fixed, growing = (each.reshape(-1, 1, size, size) for each in (lines[:, 0], lines[:, 1:].sum(axis=1)))
    longest = np.maximum.reduceat(strung.lengths, strung.firsts)
    others = strung.lengths < (longest * (1 - _SAME_LENGTH))[owners]
    if chains[0].blends:
        nodes = least[:, None] + (most - least)[:, None] * (_chebyshev()[0] + 1) / 2
        at_nodes = exponentials(fixed + growing * nodes[..., None, None], longest[:, None] / counts[-1], 1)
        halves = np.where(most > least, (most - least) / 2, np.inf)
        places = (added - ((least + most) / 2)[owners, None]) / halves[owners, None]
        steps, smooth = _interpolated(at_nodes, _by_count(places, counts), strung)
        others |= ~smooth[owners]
    else:
        steps = [_one_by_one(fixed, longest, counts)[0][owners]]
    if len(picked := np.flatnonzero(others)):
        rates = fixed[owners[picked]] + growing[owners[picked]] * added[picked, :, None, None]
        for each, exact in zip(steps, _one_by_one(rates, strung.lengths[picked], counts), strict=True):
            each[picked] = exact
    return steps, sound


def _interpolated(at_nodes: Floats, places: list[Floats], strung: Strung) -> tuple[list[Floats], Flags]:
    """The steps at these places among the nodes, and the chains for which that is exact enough.

    A step's probabilities are nearly polynomials of the added hazard. Each is checked against its own size.
    """
    steps: list[Floats] = []
    smooth = np.ones(len(at_nodes), bool)
    for place in reversed(places):
        at_nodes = at_nodes @ at_nodes if steps else at_nodes  # the next count is half the last
        values = at_nodes.reshape(len(at_nodes), _NODES, -1)
        terms = _chebyshev()[1] @ values
        smooth &= (np.abs(terms[:, -1]) <= _SMOOTH * values.min(axis=1)).all(axis=1)
        found = _polynomials(place.reshape(len(place) // PAGE, -1)) @ terms[strung.owners[::PAGE]]
        steps.append(found.reshape(*place.shape, *at_nodes.shape[2:]))
    return steps[::-1], smooth


@cache
def _chebyshev() -> tuple[Floats, Floats]:
    """The nodes from -1 to 1, and the matrix that turns values at them into the terms of a series."""
    points = -np.cos(np.pi * np.arange(_NODES) / (_NODES - 1))
    return points, np.linalg.inv(_polynomials(points[None])[0])


def _polynomials(places: Floats) -> Floats:
    """Chebyshev's: [row, place, degree]."""
    found, twice = np.empty((_NODES, *places.shape)), 2 * places
    found[0], found[1] = 1, places
    for before, last, new in zip(found, found[1:], found[2:], strict=False):
        np.subtract(np.multiply(twice, last, new), before, new)
    return found.transpose(1, 2, 0)
