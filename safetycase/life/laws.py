"""Life laws. Ages are hours from zero up, and hazards are per hour."""

import math
from abc import ABC, abstractmethod
from statistics import NormalDist
from typing import TYPE_CHECKING, ClassVar, Self

import numpy as np

from safetycase.life import tails
from safetycase.life.roots import sign_change
from safetycase.model.frozen import frozen

Floats = tails.Floats

_LOG_AGES = (-500.0, 500.0)  # where a crossing is looked for


def _exp(power: float) -> float:
    return math.exp(power) if power < 709 else math.inf


class LifeLaw(ABC):
    """A law's dataclass fields are its parameters."""

    name: ClassVar[str]

    if TYPE_CHECKING:  # a field of some laws, which a real property would shadow

        @property
        def mean(self) -> float: ...

    @classmethod
    @abstractmethod
    def from_mean(cls, mean: float, shape: float) -> Self:
        """The lognormal law's shape is its sigma, and the normal law's is deviation / mean."""

    @abstractmethod
    def cumulative_hazard(self, age: Floats) -> Floats: ...

    @abstractmethod
    def log_hazard(self, age: Floats) -> Floats: ...

    @abstractmethod
    def log_density(self, age: Floats) -> Floats: ...

    @abstractmethod
    def age_at_probability(self, failed: float) -> float:
        """The age by which this share has failed: 0.1 gives the B10 life."""

    def hazard(self, age: Floats) -> Floats:
        """Infinite at age zero for a shape below one."""
        with np.errstate(over="ignore"):
            return np.exp(self.log_hazard(age))

    def log_probability(self, start: Floats, end: Floats) -> Floats:
        """Of a failure between two ages."""
        before, after = self.cumulative_hazard(start), self.cumulative_hazard(end)
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(after > before, np.log(-np.expm1(before - after)) - before, -np.inf)

    def ages_at_hazard(self, hazard: float) -> Floats:
        """The ages at which the law's hazard passes through this value, in order."""

        def excess(log_age: float) -> float:
            return float(self.log_hazard(np.exp([log_age]))[0]) - math.log(hazard)

        found = [sign_change(excess, *span) for span in self._monotone_spans()] if hazard > 0 else []
        return np.exp([each for each in found if each is not None])

    def _monotone_spans(self) -> list[tuple[float, float]]:
        """Of the log age: in each, the hazard only rises or only falls."""
        return [_LOG_AGES]

    @property
    def wears(self) -> bool:
        """Whether the hazard rises at any age."""
        return True

    @property
    def starts_steeply(self) -> bool:
        """Whether the hazard changes so quickly near age zero that time steps must be finer there."""
        return False


@frozen
class Exponential(LifeLaw):
    name: ClassVar[str] = "exponential"
    mean: float

    @classmethod
    def from_mean(cls, mean: float, shape: float = 1.0) -> Self:
        if shape != 1:
            raise ValueError("the exponential law has no shape but 1")
        return cls(mean)

    def cumulative_hazard(self, age: Floats) -> Floats:
        return age / self.mean

    def log_hazard(self, age: Floats) -> Floats:
        return np.full(np.shape(age), -math.log(self.mean))

    def log_density(self, age: Floats) -> Floats:
        return -math.log(self.mean) - age / self.mean

    def age_at_probability(self, failed: float) -> float:
        return -self.mean * math.log1p(-failed)

    @property
    def wears(self) -> bool:
        return False


@frozen
class _ShapeAndScale(LifeLaw):
    """Near age zero, the hazard goes with age ** (shape - 1)."""

    shape: float
    scale: float

    @property
    def wears(self) -> bool:
        return self.shape > 1

    @property
    def starts_steeply(self) -> bool:
        return self.shape < 2 and self.shape != 1


@frozen
class Weibull(_ShapeAndScale):
    name: ClassVar[str] = "weibull"

    @classmethod
    def from_mean(cls, mean: float, shape: float) -> Self:
        return cls(shape, mean / cls(shape, 1.0).mean)

    @property
    def mean(self) -> float:
        return self.scale * _exp(math.lgamma(1 + 1 / self.shape))

    def cumulative_hazard(self, age: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return np.power(age / self.scale, self.shape)

    def log_hazard(self, age: Floats) -> Floats:
        return math.log(self.shape) - math.log(self.scale) + tails.log_power(age / self.scale, self.shape - 1)

    def log_density(self, age: Floats) -> Floats:
        return self.log_hazard(age) - self.cumulative_hazard(age)

    def age_at_probability(self, failed: float) -> float:
        return self.scale * _exp(math.log(-math.log1p(-failed)) / self.shape)

    def ages_at_hazard(self, hazard: float) -> Floats:
        if self.shape == 1 or hazard <= 0:
            return np.empty(0)
        with np.errstate(over="ignore"):
            ages = self.scale * np.power([hazard * self.scale / self.shape], 1 / (self.shape - 1))
        return ages[np.isfinite(ages)]


@frozen
class Gamma(_ShapeAndScale):
    """The hazard levels off at 1 / scale."""

    name: ClassVar[str] = "gamma"

    @classmethod
    def from_mean(cls, mean: float, shape: float) -> Self:
        return cls(shape, mean / shape)

    @property
    def mean(self) -> float:
        return self.shape * self.scale

    def cumulative_hazard(self, age: Floats) -> Floats:
        return tails.gamma_cumulative_hazard(self.shape, age / self.scale)

    def log_hazard(self, age: Floats) -> Floats:
        return tails.gamma_log_hazard(self.shape, age / self.scale) - math.log(self.scale)

    def log_density(self, age: Floats) -> Floats:
        return tails.gamma_log_density(self.shape, age / self.scale) - math.log(self.scale)

    def age_at_probability(self, failed: float) -> float:
        from scipy.special import gammaincinv

        return self.scale * float(gammaincinv(self.shape, failed))

    def ages_at_hazard(self, hazard: float) -> Floats:
        # Rounding would find a crossing of the level that the hazard only approaches.
        reached = (hazard - 1 / self.scale) * (self.shape - 1) < 0
        return super().ages_at_hazard(hazard) if reached else np.empty(0)


@frozen
class Lognormal(LifeLaw):
    """The hazard rises to a peak and then falls towards zero."""

    name: ClassVar[str] = "lognormal"
    median: float
    sigma: float

    @classmethod
    def from_mean(cls, mean: float, shape: float) -> Self:
        return cls(mean * math.exp(-(shape**2) / 2), shape)

    @property
    def mean(self) -> float:
        return self.median * _exp(self.sigma**2 / 2)

    def _z(self, age: Floats) -> Floats:
        return (tails.log_power(age, 1.0) - math.log(self.median)) / self.sigma

    def _per_hour(self, per_z: Floats, age: Floats) -> Floats:
        return per_z - np.log(np.where(age > 0, age, 1.0)) - math.log(self.sigma)

    def cumulative_hazard(self, age: Floats) -> Floats:
        return tails.normal_cumulative_hazard(self._z(age))

    def log_hazard(self, age: Floats) -> Floats:
        return self._per_hour(tails.normal_log_hazard(self._z(age)), age)

    def log_density(self, age: Floats) -> Floats:
        return self._per_hour(tails.normal_log_density(self._z(age)), age)

    def age_at_probability(self, failed: float) -> float:
        return self.median * _exp(self.sigma * NormalDist().inv_cdf(failed))

    def _monotone_spans(self) -> list[tuple[float, float]]:
        def slope(z: float) -> float:
            return math.exp(tails.normal_log_hazard(np.array([z]))[0]) - z - self.sigma

        z = sign_change(slope, -self.sigma - 1, 2 / self.sigma)
        peak = math.log(self.median) + self.sigma * (1 / self.sigma if z is None else z)
        return [(min(_LOG_AGES[0], peak), peak), (peak, _LOG_AGES[1])]

    @property
    def starts_steeply(self) -> bool:
        return self.sigma > 1  # the peak then comes far ahead of the median


@frozen
class Normal(LifeLaw):
    """Not cut off at zero: some of it has failed before age zero, so it serves for comparison only."""

    name: ClassVar[str] = "normal"
    mean: float
    deviation: float

    @classmethod
    def from_mean(cls, mean: float, shape: float) -> Self:
        return cls(mean, mean * shape)

    def cumulative_hazard(self, age: Floats) -> Floats:
        return tails.normal_cumulative_hazard((age - self.mean) / self.deviation)

    def log_hazard(self, age: Floats) -> Floats:
        return tails.normal_log_hazard((age - self.mean) / self.deviation) - math.log(self.deviation)

    def log_density(self, age: Floats) -> Floats:
        return tails.normal_log_density((age - self.mean) / self.deviation) - math.log(self.deviation)

    def age_at_probability(self, failed: float) -> float:
        return self.mean + self.deviation * NormalDist().inv_cdf(failed)


LAWS: dict[str, type[LifeLaw]] = {law.name: law for law in (Exponential, Weibull, Gamma, Lognormal, Normal)}
