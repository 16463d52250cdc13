"""The cumulative hazards of many small chains at once. None depends on which others are solved beside it.

The steps are those of timeline.py, which solves whatever is declined here.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from safetycase.dependability.batch_steps import Flags, batch_steps
from safetycase.dependability.calendar import Calendar, year_ends
from safetycase.dependability.driven import DrivenChain
from safetycase.dependability.layout import PAGE, SHORT, Layout, Strung, layout_of
from safetycase.dependability.solver import SAFE_HAZARD, product
from safetycase.dependability.steps import Counts
from safetycase.life.laws import Floats

_BATCH_ENTRIES = 2**18  # of its steps' matrices
_MOST_STATES = 24

# glibc keeps twice the largest block that was ever freed. Else it gives each batch's memory back to the
# system, and fetching that again takes a tenth of the time.
np.empty(3 * 2**20)

_Member = tuple[int, DrivenChain, Layout]
Solved = tuple[list[int], Floats]  # the numbers of some chains, and their hazards: [chain, count, year]


def batch_hazards(asked: Iterable[tuple[DrivenChain, Calendar, Counts]]) -> Iterator[Solved]:
    """In any order. The chains of one answer have the same counts and life. A declined one is left out."""
    groups: dict[tuple[Counts, float, int, bool], list[_Member]] = {}
    for number, (driven, calendar, counts) in enumerate(asked):
        size = driven.size
        if size > _MOST_STATES or not (layout := layout_of(driven.blends, calendar, counts, size)):
            continue
        if len(layout.lengths) * sum(counts) > SHORT:  # a batch in itself
            yield _solved([(number, driven, layout)], counts, calendar.life)
        else:
            groups.setdefault((counts, calendar.life, size, driven.is_linear), []).append(
                (number, driven, layout)
            )
    for (counts, life, size, _), group in groups.items():
        group.sort(key=lambda member: len(member[2].lengths))
        first = 0
        for last, (_, _, layout) in enumerate(group, 1):
            if (
                last == len(group)
                or (last - first) * len(layout.lengths) * sum(counts) * size**2 > _BATCH_ENTRIES
            ):
                yield _solved(group[first:last], counts, life)
                first = last


def _solved(members: Sequence[_Member], counts: Counts, life: float) -> Solved:
    numbers, chains, layouts = zip(*members, strict=True)
    strung, years = Strung(layouts), len(year_ends(life))
    steps, sound = batch_steps(chains, strung, counts)
    tests = np.array([each.chain.tests_until_danger for each in chains])[strung.owners, strung.tests]
    passages = np.empty((len(tests), len(counts), *tests.shape[1:]))
    for count, each in enumerate(steps):
        np.matmul(product(each), tests, passages[:, count])
    hazards, likely = _walked(passages, strung)
    places = strung.owners * (years + 1) + strung.years
    by_year = np.array([np.bincount(places, each, len(chains) * (years + 1)) for each in hazards.T], float)
    accepted = np.flatnonzero(sound & likely)
    found = by_year.reshape(len(counts), len(chains), -1).transpose(1, 0, 2)[accepted, :, :-1]
    return [numbers[each] for each in accepted.tolist()], found


def _walked(passages: Floats, strung: Strung) -> tuple[Floats, Flags]:
    """Each segment's hazard for each count, and the chains whose survival needed no rescaling."""
    passages[..., -1, -1] = 0  # so the last entry of a state is what one segment lost
    pages = passages.reshape(-1, PAGE, *passages.shape[1:])
    so_far = np.empty_like(pages)  # from the start of the page
    so_far[:, 0] = pages[:, 0]
    for at in range(1, PAGE):
        np.matmul(so_far[:, at - 1], pages[:, at], so_far[:, at])
    starts = np.zeros((len(pages), passages.shape[1], 1, passages.shape[-1]))
    page, left = strung.firsts // PAGE, strung.sizes // PAGE
    starts[page, ..., 0] = 1
    for turned in range(1, int(left.max())):
        now = page[left > turned] + turned
        starts[now] = starts[now - 1] @ so_far[now - 1, -1]
    reached = (starts[:, None] @ so_far).reshape(passages.shape[:3])
    survival = np.einsum("...i->...", reached[..., :-1])
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        hazards = np.log1p(reached[..., -1] / survival)
    return hazards, (survival[strung.firsts + strung.sizes - 1] > np.exp(-SAFE_HAZARD)).all(axis=1)
