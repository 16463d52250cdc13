"""One chain's cumulative hazard in each year of service, however large the chain and however sure its end."""

from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from safetycase.dependability.calendar import Segments
from safetycase.dependability.chain import Chain
from safetycase.dependability.driven import DrivenChain
from safetycase.dependability.solver import ENTRIES_AT_ONCE, SAFE_HAZARD, Passage, passages, runs
from safetycase.dependability.steps import Counts, added_hazards, durations
from safetycase.life.laws import Floats

_LONGEST_STRIDE = 1024


def spans(driven: DrivenChain, hours: Floats) -> Passage:
    """At constant rates."""
    return passages(driven.rates(np.empty((0, len(hours)))), hours)


def cumulative_hazards(driven: DrivenChain, segments: Segments, counts: Counts) -> list[Floats]:
    """For each of these counts of steps in a segment."""
    if not driven.blends:
        walk, (kinds, which) = _Walk(driven.chain), segments.kinds
        walk.through(spans(driven, segments.lengths[kinds]), segments.tests[kinds], which)
        return [walk.by_year(segments)]
    walks, size = [_Walk(driven.chain) for _ in counts], driven.size
    batch = max(ENTRIES_AT_ONCE // (sum(counts) * size**2), 1)
    for first in range(0, len(segments.starts), batch):
        part = slice(first, first + batch)
        lengths = segments.lengths[part]
        added = added_hazards(driven.blends, segments.starts[part], lengths, counts)
        rates = driven.rates(added.reshape(len(added), -1)).reshape(len(lengths), -1, size, size)
        solved = runs(rates, durations(lengths, counts), counts)
        for walk, each in zip(walks, solved, strict=True):
            walk.through(each, segments.tests[part], np.arange(len(lengths)))
    return [walk.by_year(segments) for walk in walks]


class _Walk:
    """Follows the state probabilities, given survival, from segment to segment."""

    def __init__(self, chain: Chain) -> None:
        self._tests = chain.tests
        self._now = self._tests[0, 0]
        self._hazards: list[Floats] = []

    def through(self, solved: Passage, tests: NDArray[np.intp], order: NDArray[np.intp]) -> None:
        """`order` picks each segment's passage, and the test at its end."""
        solved = solved.followed_by(self._tests[tests])
        worst = float(solved.hazard.max())
        if worst > SAFE_HAZARD:  # survival may underflow
            for index in order.tolist():
                after = Passage(self._now[None], np.zeros(1)).then(solved[index])
                self._now = after.onward[0]
                self._hazards.append(after.hazard)
            return
        kept, losses = list(solved.onward * np.exp(-solved.hazard)[..., None]), -np.expm1(-solved.hazard)
        stride = int(SAFE_HAZARD / max(worst, SAFE_HAZARD / _LONGEST_STRIDE))  # needs no rescaling
        for first in range(0, len(order), stride):
            picked = order[first : first + stride]
            steps = map(kept.__getitem__, picked.tolist())
            states = np.array(list(accumulate(steps, np.ndarray.dot, initial=self._now)))
            survival = states.sum(axis=1)
            self._now = states[-1] / survival[-1]
            self._hazards.append(np.log1p(np.einsum("ki,ki->k", states[:-1], losses[picked]) / survival[1:]))

    def by_year(self, segments: Segments) -> Floats:
        return np.bincount(segments.years, np.concatenate(self._hazards)).astype(np.float64)
