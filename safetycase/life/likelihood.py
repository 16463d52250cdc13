"""The most likely law of a family, and the laws that are still credible beside it.

A law is placed by the log of its cumulative hazard at a typical failure age, and the log of its steepness.
In those terms the likelihood is close to a bell even when nearly every unit still runs; in shape and
scale it is a long, bent ridge.
"""

import math
from statistics import NormalDist

import numpy as np

from safetycase.life.laws import Exponential, Floats, Gamma, LifeLaw, Lognormal, Normal, Weibull
from safetycase.life.sample import Sample
from safetycase.model.frozen import frozen

_DIFFERENCE = 2e-4
_LONGEST_STEP = 1.5
_MAX_STEPS = 100
_STEEPEST = 15.0  # of the log steepness
_FLATTEST = 0.1  # a curvature below this leaves a parameter open by a factor of hundreds
_RAYS, _MOST_RAYS, _RIM_POINTS = 16, 128, 512


class DivergenceError(ArithmeticError):
    """The likelihood has no summit, or does not fall away from it on every side."""


@frozen
class Surface:
    family: type[LifeLaw]
    sample: Sample
    age: float

    def law(self, place: Floats) -> LifeLaw:
        hazard = math.exp(place[0])
        if self.family is Exponential:
            return Exponential(self.age / hazard)
        steepness, failed = math.exp(place[1]), -math.expm1(-hazard)
        if self.family is Weibull:
            return Weibull(steepness, self.age * math.exp(-place[0] / steepness))
        if self.family is Gamma:
            return Gamma(steepness, self.age / Gamma(steepness, 1.0).age_at_probability(failed))
        shift = NormalDist().inv_cdf(failed) / steepness
        if self.family is Lognormal:
            return Lognormal(self.age * math.exp(-shift), 1 / steepness)
        return Normal(self.age * (1 - shift), self.age / steepness)

    def height(self, place: Floats) -> float:
        """The log likelihood; minus infinity where the parameters leave the range of numbers."""
        try:
            with np.errstate(all="ignore"):
                height = self.sample.log_likelihood(self.law(place))
        except (ArithmeticError, ValueError):
            return -math.inf
        return height if math.isfinite(height) else -math.inf


@frozen
class Summit:
    surface: Surface
    place: Floats
    height: float
    curvature: Floats

    @property
    def law(self) -> LifeLaw:
        return self.surface.law(self.place)


def climb(family: type[LifeLaw], sample: Sample) -> Summit:
    """Newton's method, with each step shortened until it gains."""
    surface = Surface(family, sample, sample.mean_failure_age(geometric=family is not Normal))
    hours = sample.hours + float(np.sum(sample.between * (sample.ends - sample.starts))) / 2
    start = math.log(min(surface.age * sample.failures / hours, 1.0))
    place = np.array([start] if family is Exponential else [start, 0.0])
    height = surface.height(place)
    for _ in range(_MAX_STEPS):
        slope, curvature = _derivatives(surface, place, height)
        bends, axes = np.linalg.eigh(curvature)
        step = axes @ (axes.T @ slope / np.maximum(np.abs(bends), 1e-6))
        gain = float(slope @ step)
        step *= _LONGEST_STEP / max(float(np.abs(step).max()), _LONGEST_STEP)
        while (reached := surface.height(place + step)) <= height and np.abs(step).max() > 1e-7:
            step /= 4
        stuck = reached <= height
        if not stuck:
            place, height = place + step, reached
        if gain < (1e-3 if stuck else 1e-7) and bends.min() > _FLATTEST:
            return Summit(surface, place, height, curvature)
        if stuck or np.abs(place[1:]).max(initial=0) > _STEEPEST:
            break
    raise DivergenceError


def _derivatives(surface: Surface, place: Floats, height: float) -> tuple[Floats, Floats]:
    """The slope, and the curvature with a summit's sign positive, by central differences."""
    moves = np.eye(len(place)) * _DIFFERENCE
    if len(place) == 2:
        moves = np.vstack([moves, moves.sum(axis=0)])
    ahead, behind = (np.array([surface.height(place + sign * move) for move in moves]) for sign in (1, -1))
    if not np.isfinite([*ahead, *behind, height]).all():
        raise DivergenceError
    bends = (2 * height - ahead - behind) / _DIFFERENCE**2
    curvature = np.diag(bends[: len(place)])
    if len(place) == 2:
        curvature[0, 1] = curvature[1, 0] = (bends[2] - bends[0] - bends[1]) / 2
    return (ahead - behind)[: len(place)] / (2 * _DIFFERENCE), curvature


def rim(summit: Summit, deviance: float) -> list[LifeLaw]:
    """The laws whose log likelihood is half this far below the summit.

    The extremes of any figure over them are its profile-likelihood bounds. The rim is found along rays,
    and more rays are added until a Fourier series through them has settled.
    """
    bends, axes = np.linalg.eigh(summit.curvature)
    ellipse = axes * np.sqrt(deviance / bends)

    def rays(count: int) -> Floats:
        angles = np.arange(count) * 2 * np.pi / count
        return np.asarray(np.column_stack([np.cos(angles), np.sin(angles)])[:, : len(bends)] @ ellipse.T)

    def log_reaches(along: Floats) -> Floats:
        return np.log([_reach(summit, ray, deviance) for ray in along])

    count = 2 if len(bends) == 1 else _RAYS
    logs = log_reaches(rays(count))
    if len(bends) == 2:
        while count < _MOST_RAYS and np.abs(np.fft.rfft(logs)[-2:]).max() > 2e-4 * count:
            count *= 2
            logs = np.column_stack([logs, log_reaches(rays(count)[1::2])]).ravel()
        series = np.fft.rfft(logs)
        series[-1] /= 2  # the highest term counts twice in a longer series
        logs = np.fft.irfft(series, _RIM_POINTS) * _RIM_POINTS / count
    places = summit.place + np.exp(logs)[:, None] * rays(len(logs))
    try:
        return [summit.surface.law(place) for place in places]
    except (ArithmeticError, ValueError):
        raise DivergenceError from None


def _reach(summit: Summit, ray: Floats, deviance: float) -> float:
    """How far along the ray the rim lies. The root of the fall is nearly linear in that, so secants do."""
    inside, outside = 0.0, 20.0
    last, last_fall, reach = 0.0, 0.0, 1.0
    for _ in range(40):
        drop = summit.height - summit.surface.height(summit.place + reach * ray)
        fall = math.sqrt(max(2 * drop / deviance, 0.0))
        if abs(fall - 1) < 1e-3:
            return reach / fall
        inside, outside = (reach, outside) if fall < 1 else (inside, reach)
        secant = reach + (1 - fall) * (reach - last) / (fall - last_fall) if fall != last_fall else math.nan
        last, last_fall = reach, fall
        reach = secant if inside < secant < outside else (inside + outside) / 2
    raise DivergenceError
