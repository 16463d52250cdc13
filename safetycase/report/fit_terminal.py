"""Field evidence for a terminal."""

from collections.abc import Iterator

from rich.text import Text

from safetycase.life.fitting import Estimate, FieldFit, LawFit
from safetycase.life.rate_bound import Comparison, RateBound
from safetycase.model.quantities import YEAR
from safetycase.model.wording import rounded_up
from safetycase.report.console import plain_console, plain_table

_PURE_NUMBERS = ("shape", "sigma")
_CLOSE = 2.0  # laws within this much AICc fit about equally well
_STANDINGS = {
    "confirmed": "is shown: the upper bound is not above it",
    "open": "is not shown: the upper bound is above it",
    "refuted": "is contradicted: even the lower bound is above it",
}


def _figure(value: float | None) -> str:
    if value is None:
        return "unbounded"
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e10 else f"{value:.4g}"


def _bounded(estimate: Estimate) -> str:
    return f"{_figure(estimate.value)} ({_figure(estimate.lower)} to {_figure(estimate.upper)})"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _comparison(name: str, claim: Comparison, bound: RateBound, wears: bool) -> str:
    if wears and claim.standing != "refuted":
        return f"The {name} {claim.rate:.3g} /h is not shown: the rate rises with age."
    line = f"The {name} {claim.rate:.3g} /h {_STANDINGS[claim.standing]}."
    if claim.standing != "confirmed":
        line += (
            f" It takes {_figure(rounded_up(claim.hours_needed))} unit-hours in all with no further failure"
            f" ({_figure(rounded_up(claim.hours_needed - bound.hours))} more),"
            f" or {_figure(rounded_up(claim.hours_needed_one_more))} with one."
        )
    return line


def _bound_lines(bound: RateBound, wears: bool = False) -> Iterator[str]:
    observed = f": {bound.rate:.2e} /h" if bound.failures else ""
    yield f"{_counted(bound.failures, 'failure')} in {_figure(bound.hours)} unit-hours{observed}."
    yield (
        f"If the rate is constant, it is at most {rounded_up(bound.upper):.2e} /h"
        f" at {bound.confidence * 100:g} % confidence (chi-square, one-sided)."
    )
    for name, claim in (("prediction", bound.predicted), ("target", bound.target)):
        if claim:
            yield _comparison(name, claim, bound, wears)


def print_bound(bound: RateBound) -> None:
    plain_console().print("\n".join(_bound_lines(bound)), soft_wrap=True)


def _row(law: LawFit, best: LawFit) -> tuple[str, ...]:
    parameters = "\n".join(
        f"{name}{'' if name in _PURE_NUMBERS else ', h'}: {_bounded(Estimate(value, *law.bounds[name]))}"
        for name, value in law.parameters.items()
    )
    return law.name, f"{law.aicc - best.aicc:.1f}", parameters, _bounded(law.mean), _bounded(law.b10)


def _findings(fit: FieldFit) -> Iterator[str]:
    if fit.no_fit:
        yield f"No law is fitted, and a constant rate is not tested: {fit.no_fit}."
    if test := fit.constancy:
        yield f"In brackets: two-sided {fit.confidence * 100:g} % profile-likelihood bounds."
        close = [
            each.name for each in fit.laws if each.aicc - fit.laws[0].aicc < _CLOSE and each.name != fit.best
        ]
        rivals = f" The records cannot tell it from: {', '.join(close)}." if close else ""
        if fit.laws[0].name != fit.best:
            rivals = " The normal law ranks first, but serves for comparison only."
        yield f"Best law: {fit.best}.{rivals}"
        if fit.diverged:
            yield f"Left out, since the fit diverges: {', '.join(fit.diverged)}."
        p_value = f"p = {test.p_value:.2g}" if test.p_value > 1e-12 else "p < 1e-12"
        evidence = f"likelihood ratio against the Weibull law, {p_value}, level {test.significance:g}"
        if test.rejected:
            yield f"A constant rate is rejected: the hazard {test.hazard} with age ({evidence})."
        else:
            yield f"A constant rate is not rejected ({evidence}). That does not prove it."
    if excess := fit.late_excess:
        yield (
            f"The best law understates late life: past {_figure(excess.age)} h, {excess.failures} units"
            f" failed where it expects {excess.expected:.1f}. Early failures may be hiding wear."
        )
    if fit.constant_rate:
        yield from _bound_lines(fit.constant_rate, fit.wears)
    else:
        yield "No hour of service is certain, so the rate has no bound."
    oldest = f"{_figure(fit.oldest_age)} h ({fit.oldest_age / YEAR:.3g} years)"
    yield f"The records say nothing of ages above {oldest}."


def print_fit(fit: FieldFit) -> None:
    console = plain_console()
    console.print(Text(f"{fit.file}: {_counted(fit.units, 'unit')}, {fit.failures:,} failed", "bold"))
    for each in fit.passed_over:
        console.print(f"left out {each.text[:80]}: {each.reason} ({each.location})", soft_wrap=True)
    for text in fit.assumed:
        console.print(f"assumed  {text}", soft_wrap=True)
    console.print()
    if fit.laws:
        header = ("Law", "ΔAICc", "Parameters", "Mean life, h", "B10 life, h")
        console.print(plain_table(header, (_row(each, fit.laws[0]) for each in fit.laws), (1,)))
        console.print()
    console.print("\n".join(_findings(fit)), soft_wrap=True)
