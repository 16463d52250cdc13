"""A chain with the rates that drive it, as a table of numbers."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np

from safetycase.dependability.chain import Chain
from safetycase.life.aged_rate import AgedRate, RateTable, Wear, bounded
from safetycase.life.laws import Floats
from safetycase.model.frozen import frozen_unique

_IN_PROPORTION = 1e-13  # what rounding leaves between equal ratios

# A driver's rate is the highest of its candidates: common cause has one for each channel.
Drivers = Mapping[str, Sequence[AgedRate]]
Blend = tuple[tuple[float, Wear], ...]  # laws that act alike, each with its weight


@frozen_unique
class DrivenChain:
    chain: Chain
    blends: tuple[Blend, ...]
    table: Floats  # the fixed rates, then each candidate: its constant, and its weight of each blend
    firsts: tuple[int, ...]  # each driver's first row, after the fixed one

    @classmethod
    def of(cls, chain: Chain, drivers: Drivers) -> "DrivenChain":
        used = [[AgedRate(1.0)], *(_undominated(drivers[name]) for name in chain.operating.drivers)]
        rates = RateTable.of([rate for each in used for rate in each])
        return cls(chain, *_blended(rates), tuple(accumulate(map(len, used), initial=0))[:-1])

    @property
    def laws(self) -> tuple[Wear, ...]:
        return laws_of(self.blends)

    @property
    def size(self) -> int:
        """Of its matrices."""
        return len(self.chain.in_service) + 1

    @property
    def has_rivals(self) -> bool:
        """Whether a driver has several candidates."""
        return len(self.table) > len(self.firsts)

    @property
    def is_linear(self) -> bool:
        """Whether its rates are one matrix plus another times a single added hazard."""
        return len(self.blends) < 2 and not self.has_rivals and not self.chain.operating.skips

    def changed(self, times: Mapping[str, float], factor: float) -> "DrivenChain":
        """The drivers that `times` names get those mean times, and the rest grow by the factor."""
        table = self.table * factor
        table[0, 0] = 1.0
        for name, row in zip(self.chain.operating.drivers, self.firsts[1:], strict=True):
            if name in times:
                table[row, 0] = 1 / times[name]
        return DrivenChain(self.chain, self.blends, table, self.firsts)

    def replaced(self, intervals: Mapping[int, float]) -> "DrivenChain":
        blends = tuple(tuple((n, wear.replaced(intervals)) for n, wear in blend) for blend in self.blends)
        return DrivenChain(self.chain, blends, self.table, self.firsts)

    def rates(self, added: Floats) -> Floats:
        """A matrix for each column of the hazards that the blends add."""
        with np.errstate(over="ignore", invalid="ignore"):
            means = bounded(self.table[:, :1] + self.table[:, 1:] @ added)
        return self.chain.operating.at(np.maximum.reduceat(means, self.firsts))


def laws_of(blends: tuple[Blend, ...]) -> tuple[Wear, ...]:
    return tuple(wear for blend in blends for _, wear in blend)


def _undominated(candidates: Sequence[AgedRate]) -> Sequence[AgedRate]:
    """One alone, if it is the highest at every age."""
    if len(candidates) == 1:
        return candidates
    rows = RateTable.of(candidates).rows
    highest = tuple(map(max, *rows))
    return [candidates[rows.index(highest)]] if highest in rows else candidates


def _blended(rates: RateTable) -> tuple[tuple[Blend, ...], Floats]:
    """Laws whose weights are in the same proportion in every row share a column."""
    table = np.array(rates.rows)
    blends: dict[int, list[tuple[float, Wear]]] = {}
    for column, wear in enumerate(rates.laws, 1):
        for first, blend in blends.items():
            weight = float(table[:, column].max() / table[:, first].max())
            if (
                np.abs(table[:, first] * weight - table[:, column]) <= _IN_PROPORTION * table[:, column]
            ).all():
                blend.append((weight, wear))
                break
        else:
            blends[column] = [(1.0, wear)]
    kept = table if len(blends) == len(rates.laws) else table[:, [0, *blends]]
    return tuple(map(tuple, blends.values())), kept
