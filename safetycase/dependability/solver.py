"""The transient solution of a stiff Markov chain with an absorbing dangerous state.

Every operation adds or multiplies non-negative numbers, so each probability keeps its own relative
accuracy, however small it is. Survival is carried as a cumulative hazard, so it cannot underflow.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

import numpy as np

from safetycase.life.laws import Floats
from safetycase.model.frozen import frozen

# Four orders of the series over N parts of a step miss x^5 / (120 N^4), where x counts the jumps along a
# path, or is the exponent by which a probability decays. With these parts for each, that is 1e-13 x.
_PARTS = 2**9
ANY_DECAY = 2**20  # parts that serve a probability until it is too small for a float
_PLAIN_HAZARD = 0.5  # up to here survival needs no rescaling
SAFE_HAZARD = 20.0  # and up to here it is far from underflow
_SQUARINGS_AT_ONCE = 10
ENTRIES_AT_ONCE = 2**16  # of matrices, so that they stay in the processor's cache


@frozen
class Passage:
    """What a span of time does to each starting state. Leading axes, if any, hold a batch."""

    onward: Floats  # [..., i, j]: the probability of ending in j, given that danger was not entered
    hazard: Floats  # [..., i]: -ln of the probability that danger was not entered

    def __getitem__(self, index: int | slice | tuple[slice | int, ...]) -> "Passage":
        return Passage(self.onward[index], self.hazard[index])

    def then(self, later: "Passage") -> "Passage":
        lost = (self.onward @ -np.expm1(-later.hazard)[..., None])[..., 0]
        if later.hazard.max() <= _PLAIN_HAZARD:
            weights = self.onward * np.exp(-later.hazard)[..., None, :]
            hazard = -np.log1p(-lost)
        else:
            with np.errstate(divide="ignore"):
                logs = np.log(self.onward) - later.hazard[..., None, :]
            largest = logs.max(axis=-1)
            weights = np.exp(logs - largest[..., None])
            far = -largest - np.log(weights.sum(axis=-1))
            hazard = np.where(lost < 0.5, -np.log1p(-np.minimum(lost, 0.5)), far)
        return Passage(_normalised(weights @ later.onward), self.hazard + hazard)

    def followed_by(self, test: Floats) -> "Passage":
        """A test takes no time and only moves states."""
        return Passage(self.onward @ test, self.hazard)


def passages(rates: Floats, durations: Floats) -> Passage:
    """One passage for each step of constant rates.

    `rates[k, i, j]` leads from state i to j in step k. Its diagonal is zero, and its last state is danger.
    """
    return runs(rates[:, None], durations[:, None], (1,), ANY_DECAY)[0]


def runs(rates: Floats, durations: Floats, lengths: Sequence[int], parts: int = 1) -> list[Passage]:
    """The steps along the second axis form runs of these lengths, each a power of two and one passage.

    Each step is cut into at least so many `parts`.
    """
    size, exits = rates.shape[-1], _row_sums(rates) * durations[..., None]
    hazard = float((rates[..., -1] * durations[..., None]).max())  # no step's can be higher
    squarings = _doublings(max(float(exits.max()), _PARTS * max(size, hazard), parts))
    # Plain products are several times quicker, and serve for as long as survival cannot underflow.
    careful, part = _doublings(hazard / SAFE_HAZARD), 0.5**squarings
    series = _series(rates * (durations * part)[..., None, None], exits * part)
    matrices = _squared(series, squarings - careful)
    found = []
    for first, last in pairwise(accumulate(lengths, initial=0)):
        run = matrices[:, first:last]
        if hazard * (last - first) <= SAFE_HAZARD:
            run = product(run)[:, None]
        safe = run[..., :-1, :-1]
        kept = _row_sums(safe)
        passage = Passage(safe / kept[..., None], np.log1p(run[..., :-1, -1] / kept))
        for _ in range(careful):
            passage = passage.then(passage)
        while passage.hazard.shape[1] > 1:
            passage = passage[:, 0::2].then(passage[:, 1::2])
        found.append(passage[:, 0])
    return found


def product(steps: Floats) -> Floats:
    """Of the matrices along the second axis, whose number is a power of two."""
    while steps.shape[1] > 1:
        steps = steps[:, 0::2] @ steps[:, 1::2]
    return steps[:, 0]


def exponentials(rates: Floats, durations: Floats, parts: int) -> Floats:
    """The probabilities after each step, danger's included. For steps that are likely to be survived.

    Each is cut into as many parts as it needs itself, so none depends on the others.
    """
    size = rates.shape[-1]
    matrices = (rates * durations[..., None, None]).reshape(-1, size, size)
    for first in range(0, len(matrices), count := max(ENTRIES_AT_ONCE // size**2, 1)):
        _exponentiate(matrices[first : first + count], parts)
    return matrices.reshape(rates.shape)


def _exponentiate(jumps: Floats, parts: int) -> None:
    size, exits = jumps.shape[-1], _row_sums(jumps)
    squarings = np.frexp(np.fmax(np.einsum("ki->k", exits), max(_PARTS * size, parts) - 1))[1]
    order = np.argsort(-squarings, kind="stable")
    part = np.ldexp(1.0, -squarings[order])
    matrices = _series(jumps[order] * part[:, None, None], exits[order] * part[:, None])
    spare = matrices.copy()
    # Those that need most start first, and all end together.
    started = np.bincount(squarings)[:0:-1].cumsum().tolist()
    for left, count in zip(reversed(range(len(started))), started, strict=True):
        squares = np.matmul(matrices[:count], matrices[:count], spare[:count])
        matrices, spare = spare, matrices
        if not left % _SQUARINGS_AT_ONCE:
            squares /= _row_sums(squares)[..., None]
    jumps[order] = matrices


def doubled_hazards(passage: Passage) -> Iterator[float]:
    """From the first state, after 2, 4, 8 and more passages, for as long as survival does not underflow."""
    matrix = np.eye(len(passage.hazard) + 1)
    matrix[:-1, :-1] = passage.onward * np.exp(-passage.hazard)[:, None]
    matrix[:-1, -1] = -np.expm1(-passage.hazard)
    ones = np.ones_like(matrix)
    while True:
        matrix = matrix.dot(matrix)
        matrix /= matrix.dot(ones)
        *kept, lost = matrix[0].tolist()
        yield math.log1p(lost / max(sum(kept), 1e-300))


def _doublings(ratio: float) -> int:
    return math.ceil(math.log2(ratio)) if ratio > 1 else 0


def _row_sums(matrices: Floats) -> Floats:
    sums: Floats = np.einsum("...i->...", matrices)
    return sums


def _normalised(matrices: Floats) -> Floats:
    """Rows that sum to one stop rounding errors from doubling with each squaring."""
    return matrices / _row_sums(matrices)[..., None]


def _squared(matrices: Floats, times: int) -> Floats:
    spare = np.empty_like(matrices)
    for left in reversed(range(times)):
        matrices, spare = np.matmul(matrices, matrices, spare), matrices
        if not left % _SQUARINGS_AT_ONCE:
            matrices /= _row_sums(matrices)[..., None]
    return matrices


def _series(jumps: Floats, exits: Floats) -> Floats:
    """exp(A) to the fourth order, in powers of B = I + A: 3/8 + B/3 + B²/4 + B⁴/24. No term is negative."""
    _diagonals(jumps)[...] = 1 - exits
    square = jumps @ jumps
    series = square @ square
    series += np.multiply(square, 6, square)
    series += np.multiply(jumps, 8, jumps)
    _diagonals(series)[...] += 9
    return np.multiply(series, 1 / 24, series)


def _diagonals(matrices: Floats) -> Floats:
    view: Floats = np.einsum("...ii->...i", matrices)
    return view
