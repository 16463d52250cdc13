"""What all models of MIL-HDBK-217F Notice 2 share. Rates here are failures per 1e6 hours.

The coefficients come from transcriptions that were compared with each other, not with the printed pages.
A model may be run on a batch of parts, and so takes `exp` from figures.py, which says how that works.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from safetycase.model.fields import ENVIRONMENTS
from safetycase.model.frozen import frozen
from safetycase.model.language import tr
from safetycase.prediction.figures import exp
from safetycase.prediction.worksheet import UnratableError, Worksheet

HANDBOOK = "MIL-HDBK-217F Notice 2"
BOLTZMANN = 8.617e-5  # eV/K
KELVIN = 273  # the handbook's own conversion

S = TypeVar("S")
T = TypeVar("T")

EnvironmentRow = Mapping[str, float | None]
Bands = Sequence[tuple[float, T]]  # each entry holds up to and including its bound


def by_environment(*values: float | None) -> EnvironmentRow:
    """A row in the order GB GF GM NS NU AIC AIF AUC AUF ARW SF MF ML CL. None is the handbook's dash."""
    return dict(zip(ENVIRONMENTS, values, strict=True))


def named(*rows: tuple[str, T]) -> dict[str, T]:
    """A table whose rows each go by several names, separated by commas."""
    return {name.strip(): entry for names, entry in rows for name in names.split(",")}


def band(bands: Bands[T], value: float) -> T:
    return next(entry for bound, entry in bands if value <= bound)


class Estimate(NamedTuple):
    section: str
    formula: str
    factors: Mapping[str, float]
    rate: float


@frozen
class Family(Generic[S]):
    """A model, its styles, and those among which the worst is taken when the style is not known."""

    model: Callable[[Worksheet, S], Estimate]
    styles: Mapping[str, S]
    plausible: Iterable[str]


Families = dict[str, Family[Any]]


def product(section: str, **factors: float) -> Estimate:
    return Estimate(section, " · ".join(factors), factors, math.prod(factors.values()))


def pi_e(sheet: Worksheet, row: EnvironmentRow) -> float:
    factor = row[sheet.service.environment]
    if factor is None:
        raise UnratableError(
            tr(
                "the handbook gives this family no rate in {environment}",
                environment=sheet.service.environment,
            )
        )
    return factor


def temperature_factor(slope: float, celsius: float, reference: float = 298) -> float:
    return exp(-slope * (1 / (celsius + KELVIN) - 1 / reference))


def arrhenius(activation_energy: float, celsius: float) -> float:
    return temperature_factor(activation_energy / BOLTZMANN, celsius)
