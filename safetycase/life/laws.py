"""Life laws."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Weibull:
    shape: float
    scale: float

    def cumulative_hazard(self, age: Floats) -> Floats:
        return np.power(age / self.scale, self.shape)

    def ages_at_hazard(self, hazard: float) -> Floats:
        """The ages at which the law's hazard passes through this value."""
        if self.shape == 1 or hazard <= 0:
            return np.empty(0)
        with np.errstate(over="ignore"):
            return self.scale * np.power([hazard * self.scale / self.shape], 1 / (self.shape - 1))

    @property
    def starts_steeply(self) -> bool:
        """Whether the hazard, or its slope, is unbounded at age zero."""
        return self.shape < 2 and self.shape != 1
