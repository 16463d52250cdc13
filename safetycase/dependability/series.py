"""The loads on many demands at once, as the PFH of some of their blocks changes."""

from collections.abc import Sequence

import numpy as np

from safetycase.dependability.block_model import BlockModel
from safetycase.dependability.calendar import year_shares
from safetycase.dependability.demand import Demand
from safetycase.life.laws import Floats


class Series:
    """What the other blocks give is summed once, for all tries. It holds for a demand that `only_adds`."""

    def __init__(self, demands: Sequence[Demand], varied: Sequence[str], life: float) -> None:
        blocks: dict[str, BlockModel] = {}
        for each in demands:
            blocks |= each.blocks
        for name in varied:
            del blocks[name]
        places = {name: number for number, name in enumerate([*varied, *blocks])}
        counts = np.zeros((len(demands), len(places)))
        counts.flat[
            [row * len(places) + places[name] for row, each in enumerate(demands) for name in each.counts]
        ] = [count for each in demands for count in each.counts.values()]
        self._weights = year_shares(life)
        figures = np.array([each.pfh() for each in blocks.values()]).reshape(len(blocks), len(self._weights))
        self.counts, self._rest = counts[:, : len(varied)].copy(), counts[:, len(varied) :] @ figures
        self._highest: Floats = np.array([each.pfh for each in demands])
        self._on_mean = [row for row, each in enumerate(demands) if each.on_mean]

    def _yearly(self, figures: Sequence[Floats]) -> Floats:
        by_year: Floats = self._rest + self.counts.dot(np.array(figures))
        return by_year

    def yearly_loads(self, figures: Sequence[Floats]) -> Floats:
        """[demand, year], given the PFH of each varied block."""
        return self._yearly(figures) / self._highest[:, None]

    def loads(self, figures: Sequence[Floats]) -> Floats:
        by_year = self._yearly(figures)
        assessed: Floats = np.maximum.reduce(by_year, axis=1)
        if self._on_mean:
            assessed[self._on_mean] = by_year[self._on_mean] @ self._weights
        return assessed / self._highest
