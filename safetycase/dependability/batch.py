"""The cumulative hazards of many small chains at once. None depends on which others are solved beside it.

The steps are those of timeline.py, which solves whatever is declined here.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from safetycase.dependability.calendar import Calendar, year_ends
from safetycase.dependability.driven import Blend, DrivenChain, laws_of
from safetycase.dependability.solver import ANY_DECAY, SAFE_HAZARD, exponentials
from safetycase.dependability.steps import Counts, added_hazards
from safetycase.life.aged_rate import MAX_RATE
from safetycase.life.laws import Floats
from safetycase.model.problems import RefusalError

_BATCH_ENTRIES = 2**19  # of its steps' matrices
_MOST_ENTRIES = 2**22  # of one chain's
_MOST_STATES = 24
_ROUND_TO = 10  # segments, so that unlike calendars fit into one array
_MOST_KEPT_STEPS = 2**10
_SAME_LENGTH = 1e-11

_NODES = 8
_SMOOTH = 1e-8  # the last term of a probability's Chebyshev series, over its least value

Question = tuple[DrivenChain, Calendar, Counts]
_Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False, slots=True)
class _Layout:
    """A calendar's segments, filled up with spare ones that belong to no year."""

    lengths: Floats
    tests: _Indices
    years: _Indices
    added: Floats  # [blend, segment, step]


def batch_hazards(questions: Iterable[Question]) -> Iterator[tuple[int, Floats]]:
    """Each question's number and its hazards, [count, year], in any order. A declined one is left out."""
    waiting: dict[tuple[Counts, int, int, int, bool], list[tuple[int, DrivenChain, _Layout]]] = {}
    for number, (driven, calendar, counts) in enumerate(questions):
        size = len(driven.chain.in_service) + 1
        if size > _MOST_STATES or not (layout := _layout(driven.blends, calendar, counts, size)):
            continue
        years, segments = len(year_ends(calendar.life)), len(layout.lengths)
        group = waiting.setdefault((counts, years, segments, size, driven.is_linear), [])
        group.append((number, driven, layout))
        if len(group) * segments * sum(counts) * size**2 > _BATCH_ENTRIES:
            yield from _solved(group, counts, years)
            group.clear()
    for (counts, years, *_), group in waiting.items():
        yield from _solved(group, counts, years) if group else ()


def _layout(blends: tuple[Blend, ...], calendar: Calendar, counts: Counts, size: int) -> _Layout | None:
    steps = calendar.most_dates * sum(counts)
    if steps * size**2 > _MOST_ENTRIES:
        return None
    layout = (_kept_layout if steps <= _MOST_KEPT_STEPS else _new_layout)(blends, calendar, counts)
    return layout if layout and len(layout.lengths) * sum(counts) * size**2 <= _MOST_ENTRIES else None


def _new_layout(blends: tuple[Blend, ...], calendar: Calendar, counts: Counts) -> _Layout | None:
    try:
        segments = calendar.segments(laws_of(blends))
    except RefusalError:
        return None
    count = len(segments.starts)
    if count * sum(counts) * max(len(blends), 1) > _MOST_ENTRIES:
        return None
    picked = np.arange(count + -count % _ROUND_TO)
    picked[count:] = segments.lengths.argmax()
    lengths, years = segments.lengths[picked], segments.years[picked]
    years[count:] = len(year_ends(calendar.life))
    added = (
        added_hazards(blends, segments.starts[picked], lengths, counts)
        if blends
        else np.zeros((1, len(picked), 1))
    )
    return _Layout(lengths, segments.tests[picked], years, added) if added.max() <= MAX_RATE else None


_kept_layout = lru_cache(maxsize=2**12)(_new_layout)


def _solved(
    group: Sequence[tuple[int, DrivenChain, _Layout]], counts: Counts, years: int
) -> Iterator[tuple[int, Floats]]:
    numbers, chains, layouts = zip(*group, strict=True)
    lengths = np.array([each.lengths for each in layouts])
    steps, sound = (_linear_steps if chains[0].is_linear else _any_steps)(chains, layouts, lengths, counts)
    rows = np.arange(len(group))[:, None]
    tests = np.array([each.chain.tests_until_danger for each in chains])
    tests = tests[rows, np.array([each.tests for each in layouts])]
    hazards, likely = _walked(np.array([_product(each) @ tests for each in steps]))
    # [chain, count, year], with one more year for the spare segments
    places = np.array([each.years for each in layouts]) + (years + 1) * (
        len(counts) * rows + np.arange(len(counts))[:, None, None]
    )
    found = np.bincount(places.ravel(), hazards.ravel(), len(group) * len(counts) * (years + 1))
    by_year = found.reshape(len(group), len(counts), -1)[..., :-1]
    for number, each, accepted in zip(numbers, by_year, (sound & likely).tolist(), strict=True):
        if accepted:
            yield number, each


def _product(steps: Floats) -> Floats:
    while steps.shape[2] > 1:
        steps = steps[:, :, 0::2] @ steps[:, :, 1::2]
    return steps[:, :, 0]


def _walked(passages: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """Each segment's hazard, and whether a chain's survival stays likely enough to need no rescaling."""
    passages[..., -1, -1] = 0  # so the last entry of a state is what one segment lost
    in_order = np.moveaxis(passages, 2, 0)
    states = np.zeros((len(in_order) + 1, *in_order.shape[1:3], 1, in_order.shape[-1]))
    states[0, ..., 0] = 1
    for before, passage, after in zip(states, in_order, states[1:], strict=False):
        np.matmul(before, passage, after)
    survival = np.einsum("...i->...", states[1:, ..., 0, :-1])
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        hazards = np.log1p(states[1:, ..., 0, -1] / survival)
    return np.moveaxis(hazards, 0, -1), (survival[-1] > np.exp(-SAFE_HAZARD)).all(axis=0)


def _by_count(steps: Floats, counts: Counts) -> list[Floats]:
    return np.split(steps, np.cumsum(counts)[:-1], axis=2)


def _parts(driven: DrivenChain) -> int:
    return 1 if driven.blends else ANY_DECAY


def _any_steps(
    chains: Sequence[DrivenChain], layouts: Sequence[_Layout], lengths: Floats, counts: Counts
) -> tuple[list[Floats], NDArray[np.bool_]]:
    """For each count, [chain, segment, step, i, j]; and the chains whose rates are real."""
    size = len(chains[0].chain.in_service) + 1
    rates, sound = np.zeros((*lengths.shape, sum(counts), size, size)), np.ones(len(chains), bool)
    for row, (driven, layout) in enumerate(zip(chains, layouts, strict=True)):
        try:
            added = layout.added.reshape(len(layout.added), -1)[: len(driven.blends)]
            rates[row] = driven.rates(added).reshape(rates.shape[1:])
        except RefusalError:
            sound[row] = False
    durations = lengths[..., None] / np.repeat(counts, counts)
    return _by_count(exponentials(rates, durations, _parts(chains[0])), counts), sound


def _linear_steps(
    chains: Sequence[DrivenChain], layouts: Sequence[_Layout], lengths: Floats, counts: Counts
) -> tuple[list[Floats], NDArray[np.bool_]]:
    """The same, where all the steps of one length differ only in a single number."""
    size, parts = len(chains[0].chain.in_service) + 1, _parts(chains[0])
    added = np.array([each.added[0] for each in layouts])
    with np.errstate(over="ignore", invalid="ignore"):
        lines = np.array([each.table.T @ each.chain.operating.by_driver for each in chains])
        fixed, growing = lines[:, 0].reshape(-1, 1, size, size), lines[:, -1].reshape(-1, 1, size, size)
        sound = (fixed + growing * added.max(axis=(1, 2))[:, None, None, None]).max(
            axis=(1, 2, 3)
        ) < MAX_RATE / 1e3
    fixed[~sound], growing[~sound] = 0, 0
    longest = lengths.max(axis=1, keepdims=True)
    if chains[0].blends:
        steps, smooth = _interpolated(fixed, growing, added, longest, counts)
    else:
        steps, smooth = (
            [np.repeat(exponentials(fixed, longest, parts)[:, None], lengths.shape[1], axis=1)],
            sound,
        )
    chain, segment = np.nonzero((lengths < longest * (1 - _SAME_LENGTH)) | ~smooth[:, None])
    if len(chain):
        rates = fixed[chain] + growing[chain] * added[chain, segment, :, None, None]
        direct = exponentials(rates, lengths[chain, segment, None] / np.repeat(counts, counts), parts)
        for each, exact in zip(steps, _by_count(direct[None], counts), strict=True):
            each[chain, segment] = exact[0]
    return steps, sound


def _interpolated(
    fixed: Floats, growing: Floats, added: Floats, length: Floats, counts: Counts
) -> tuple[list[Floats], NDArray[np.bool_]]:
    """The steps of the longest segments, from a few exponentials; and for which chains that is exact enough.

    A step's probabilities are nearly polynomials of the added hazard. Each is checked against its own size.
    """
    points, to_terms = _chebyshev()
    least, most = added.min(axis=(1, 2))[:, None], added.max(axis=(1, 2))[:, None]
    nodes = least + (most - least) * (points + 1) / 2
    at_nodes = exponentials(fixed + growing * nodes[..., None, None], length / counts[-1] + 0 * nodes, 1)
    places = (2 * added - (least + most)[..., None]) / np.where(most > least, most - least, np.inf)[..., None]
    steps: list[Floats] = []
    smooth = np.ones(len(added), bool)
    for place in reversed(_by_count(places, counts)):
        at_nodes = at_nodes @ at_nodes if steps else at_nodes  # the next count is half the last
        values = at_nodes.reshape(len(added), _NODES, -1)
        terms = to_terms @ values
        smooth &= (np.abs(terms[:, -1]) <= _SMOOTH * values.min(axis=1)).all(axis=1)
        found = _polynomials(place.reshape(len(added), -1)) @ terms
        steps.append(found.reshape(*place.shape, *fixed.shape[2:]))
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
    for degree in range(2, _NODES):
        np.subtract(twice * found[degree - 1], found[degree - 2], found[degree])
    return np.moveaxis(found, 0, -1)
