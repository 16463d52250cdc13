"""Life laws fitted to service records by maximum likelihood, and whether a constant rate survives them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from operator import attrgetter
from typing import Literal

from safetycase.life.late_life import LateExcess, late_excess
from safetycase.life.laws import LAWS, Exponential, LifeLaw, Normal, Weibull
from safetycase.life.likelihood import DivergenceError, climb, rim
from safetycase.life.rate_bound import Comparison, RateBound, rate_bound
from safetycase.life.sample import Point, Sample, plot_points
from safetycase.life.understatement import finite
from safetycase.model.export import Exportable
from safetycase.model.frozen import frozen
from safetycase.model.language import tr
from safetycase.model.service_records import PassedOver, ServiceRecords

MIN_FAILURES = 5
SIGNIFICANCE = 0.05  # not tied to the confidence: asking for safer bounds must not make wear harder to see


@frozen
class Estimate:
    """With two-sided profile-likelihood bounds. None stands for a figure too large for a number."""

    value: float | None
    lower: float | None
    upper: float | None


@frozen
class LawFit:
    name: str
    parameters: Mapping[str, float]
    bounds: Mapping[str, tuple[float | None, float | None]]  # of each parameter
    mean: Estimate
    b10: Estimate
    log_likelihood: float
    aicc: float

    @property
    def law(self) -> LifeLaw:
        return LAWS[self.name](**self.parameters)


@frozen
class ConstancyTest:
    """The likelihood ratio of the Weibull law to the exponential one."""

    statistic: float
    p_value: float
    significance: float
    rejected: bool
    hazard: Literal["rises", "falls"]  # as fitted; it means nothing unless `rejected`


@frozen
class FieldFit(Exportable):
    file: str
    units: int
    failures: int
    oldest_age: float  # beyond it, every law is an extrapolation
    confidence: float
    constant_rate: RateBound | None  # None where no hour of service is certain
    points: tuple[Point, ...]
    assumed: tuple[str, ...]
    passed_over: tuple[PassedOver, ...]
    no_fit: str | None = None  # why there are no laws
    laws: tuple[LawFit, ...] = ()  # the best first
    diverged: tuple[str, ...] = ()  # laws that are missing from the ranking
    best: str | None = None  # never the normal law, which cannot carry a verdict
    constancy: ConstancyTest | None = None
    late_excess: LateExcess | None = None  # over the best law

    def law(self, name: str | None = None) -> LifeLaw | None:
        """The fitted law of this name, or else the best one."""
        return next((each.law for each in self.laws if each.name == (name or self.best)), None)

    @property
    def wears(self) -> bool:
        """Whether the rate rises, throughout or in old age. Its bound then says nothing of later life."""
        if self.late_excess:
            return True
        return self.constancy is not None and self.constancy.rejected and self.constancy.hazard == "rises"


def fit_laws(
    records: ServiceRecords,
    confidence: float = 0.9,
    *,
    target: float | None = None,
    predicted: float | None = None,
) -> FieldFit:
    if not 0 < confidence < 1:
        raise ValueError("the confidence lies between 0 and 1")
    sample = Sample.of(records)
    bound = None
    if sample.hours:
        bound = rate_bound(sample.hours, sample.failures, confidence, target=target, predicted=predicted)
    unfitted = FieldFit(
        file=records.file,
        units=sum(each.units for each in records.lives),
        failures=sample.failures,
        oldest_age=sample.oldest_age,
        confidence=confidence,
        constant_rate=bound,
        points=plot_points(sample),
        assumed=(*records.assumed, *_assumed(sample)),
        passed_over=records.passed_over,
    )
    if reason := _too_little(sample):
        return replace(unfitted, no_fit=reason)
    fits = {name: found for name, family in LAWS.items() if (found := fit_law(family, sample, confidence))}
    if Weibull.name not in fits or Exponential.name not in fits:
        reason = tr("the ages of the failures leave the shape of a law open: the fit diverges")
        return replace(unfitted, no_fit=reason)
    ranked = tuple(sorted(fits.values(), key=attrgetter("aicc")))
    best = next(each for each in ranked if each.name != Normal.name)
    fit = replace(
        unfitted,
        laws=ranked,
        diverged=tuple(name for name in LAWS if name not in fits),
        best=best.name,
        late_excess=late_excess(sample, best.law.cumulative_hazard),
        constancy=constancy_test(fits[Exponential.name], fits[Weibull.name]),
    )
    if bound and fit.wears:
        bound = replace(bound, target=_unconfirmed(bound.target), predicted=_unconfirmed(bound.predicted))
    return replace(fit, constant_rate=bound)


def _unconfirmed(claim: Comparison | None) -> Comparison | None:
    """A mean over young units confirms nothing where the rate rises."""
    return replace(claim, standing="open") if claim and claim.standing == "confirmed" else claim


def _assumed(sample: Sample) -> list[str]:
    assumed = []
    if sample.failed_new:
        assumed.append(
            tr(
                "a failure at age zero lies before the first recorded age ({count} such)",
                count=sample.failed_new,
            )
        )
    if sample.between.sum() > sample.failed_new:
        assumed.append(tr("in the unit-hours, a failure between two ages counts at the earlier one"))
    return assumed


def _too_little(sample: Sample) -> str | None:
    if sample.failures < MIN_FAILURES:
        return tr(
            "a fit needs at least {least} failures, and the records hold {count}",
            least=MIN_FAILURES,
            count=sample.failures,
        )
    if sample.failed.size + sample.between.size < 2:
        return tr("all failures lie at one age or in one interval, which shows no law's shape")
    return None


def fit_law(family: type[LifeLaw], sample: Sample, confidence: float = 0.9) -> LawFit | None:
    """None where the sample is too poor, or the fit diverges."""
    if _too_little(sample):
        return None
    try:
        summit = climb(family, sample)
        credible = rim(summit, _deviance(sample.failures, confidence))
    except DivergenceError:
        return None
    law = summit.law

    def bounds(figure: Callable[[LifeLaw], float]) -> tuple[float | None, float | None]:
        values = [figure(each) for each in credible]
        return finite(min(values)), finite(max(values))

    def estimate(figure: Callable[[LifeLaw], float]) -> Estimate:
        return Estimate(finite(figure(law)), *bounds(figure))

    parameters = dict(vars(law))
    size = len(parameters)
    return LawFit(
        name=law.name,
        parameters=parameters,
        bounds={name: bounds(attrgetter(name)) for name in parameters},
        mean=estimate(attrgetter("mean")),
        b10=estimate(lambda each: each.age_at_probability(0.1)),
        log_likelihood=summit.height,
        # The failures are the sample's size here: units that still run tell little about a shape.
        aicc=2 * size * sample.failures / (sample.failures - size - 1) - 2 * summit.height,
    )


def _deviance(failures: int, confidence: float) -> float:
    """The χ² quantile, widened for few failures so that it is exact for the mean of a normal sample."""
    from scipy.special import stdtrit

    student = float(stdtrit(failures - 1, (1 + confidence) / 2))
    return failures * math.log1p(student**2 / (failures - 1))


def constancy_test(exponential: LawFit, weibull: LawFit) -> ConstancyTest:
    """By plain χ² with one degree of freedom. With few failures that errs towards an alarm."""
    statistic = max(2 * (weibull.log_likelihood - exponential.log_likelihood), 0.0)
    p_value = math.erfc(math.sqrt(statistic / 2))
    rises = weibull.parameters["shape"] > 1
    return ConstancyTest(
        statistic, p_value, SIGNIFICANCE, p_value < SIGNIFICANCE, "rises" if rises else "falls"
    )
