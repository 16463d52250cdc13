"""Calendars as arrays that can be strung together, for a batch of chains."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from safetycase.dependability.calendar import Calendar, Segments
from safetycase.dependability.driven import Blend, laws_of
from safetycase.dependability.steps import Counts, added_hazards
from safetycase.life.aged_rate import MAX_RATE
from safetycase.life.laws import Floats
from safetycase.model.frozen import frozen_unique
from safetycase.model.problems import RefusalError

PAGE = 10  # segments. A product over one page has the same shape in every batch, and so the same rounding
SHORT = 2**12  # steps

_MOST_ENTRIES = 2**22

Indices = NDArray[np.intp]


@frozen_unique
class Layout:
    """The segments fill whole pages. The spare ones belong to the year after the last."""

    lengths: Floats
    tests: Indices
    years: Indices
    added: Floats  # [blend, segment, step]


def layout_of(blends: tuple[Blend, ...], calendar: Calendar, counts: Counts, size: int) -> Layout | None:
    """None where it is refused, or where the steps' matrices of this size would take too much memory."""
    return _kept(blends, calendar, counts, SHORT) or _new(blends, calendar, counts, _MOST_ENTRIES // size**2)


def _new(blends: tuple[Blend, ...], calendar: Calendar, counts: Counts, most_steps: int) -> Layout | None:
    try:
        segments = calendar.segments(laws_of(blends))
    except RefusalError:
        return None
    if len(segments.starts) * sum(counts) * max(len(blends), 1) > most_steps:
        return None
    starts, lengths, tests, years = _paged(segments)
    if not blends:
        return Layout(lengths, tests, years, np.zeros((1, len(lengths), 1)))
    added = added_hazards(blends, starts, lengths, counts)
    return Layout(lengths, tests, years, added) if added.max() <= MAX_RATE else None


_kept = lru_cache(maxsize=2**11)(_new)


@lru_cache(maxsize=48)
def _paged(segments: Segments) -> tuple[Floats, Floats, Indices, Indices]:
    count = len(segments.starts)
    picked = np.arange(count + -count % PAGE)
    picked[count:] = segments.lengths.argmax()
    years = segments.years[picked]
    years[count:] = segments.years[-1] + 1
    return segments.starts[picked], segments.lengths[picked], segments.tests[picked], years


class Strung:
    """The segments of several layouts, one after another."""

    def __init__(self, layouts: Sequence[Layout]) -> None:
        self.layouts = layouts
        self.sizes = np.array([len(each.lengths) for each in layouts])
        self.firsts = self.sizes.cumsum() - self.sizes
        self.owners = np.arange(len(layouts)).repeat(self.sizes)
        self.lengths = np.concatenate([each.lengths for each in layouts])
        self.tests = np.concatenate([each.tests for each in layouts])
        self.years = np.concatenate([each.years for each in layouts])
