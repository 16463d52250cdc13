"""The PFH figures that blocks and functions share."""

from typing import TypedDict

import numpy as np

from safetycase.dependability.calendar import life_mean
from safetycase.life.laws import Floats
from safetycase.model.frozen import frozen


class _Fields(TypedDict):
    complete: bool
    pfh: float
    pfh_aged: float
    pfh_worst_year: float
    pfh_assessed: float
    aging_factor: float | None
    worst_year: int
    pfh_by_year: tuple[float, ...]
    pfh_by_year_constant: tuple[float, ...]


@frozen
class Pfh:
    complete: bool  # false while a part has no rate: the figures are then too low
    pfh: float  # the life mean at constant rates
    pfh_aged: float  # the life mean with ageing
    pfh_worst_year: float
    pfh_assessed: float
    aging_factor: float | None  # None where ageing alone gives a PFH
    worst_year: int  # counted from 1
    pfh_by_year: tuple[float, ...]
    pfh_by_year_constant: tuple[float, ...]


def summary(constant: Floats, aged: Floats, life: float, *, complete: bool, on_mean: bool = False) -> _Fields:
    pfh, pfh_aged, worst = life_mean(constant, life), life_mean(aged, life), float(aged.max())
    return _Fields(
        complete=complete,
        pfh=pfh,
        pfh_aged=pfh_aged,
        pfh_worst_year=worst,
        pfh_assessed=pfh_aged if on_mean else worst,
        aging_factor=pfh_aged / pfh if pfh else None if pfh_aged else 1.0,
        # Of years that differ only by rounding, the first.
        worst_year=int(np.argmax(aged >= worst * (1 - 1e-9))) + 1,
        pfh_by_year=tuple(aged.tolist()),
        pfh_by_year_constant=tuple(constant.tolist()),
    )
