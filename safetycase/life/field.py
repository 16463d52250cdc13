"""A unit's evidence from service: the bound of its rate, and the fitted law that drives its ageing."""

import math
from collections.abc import Sequence

import numpy as np

from safetycase.life.entries import Entry, replacement_problems
from safetycase.life.fitting import FieldFit, LawFit, fit_laws
from safetycase.life.late_life import LateExcess, late_excess
from safetycase.life.laws import Exponential, Floats, Normal
from safetycase.life.rate_bound import RateBound, rate_bound
from safetycase.life.sample import Sample
from safetycase.model.aging import Aging, Law
from safetycase.model.field_evidence import FieldData
from safetycase.model.frozen import frozen
from safetycase.model.language import ENGLISH, speaking
from safetycase.model.problems import InputError, Location, Problem
from safetycase.model.service_records import ServiceRecords

RULED_OUT = 6.0  # of AICc above the best. Nearer than that, the true law often loses by chance.


@frozen
class FieldResult:
    location: Location
    source: str | None
    predicted: float  # the unit's constant rate, with the margins on the whole of it
    bound: RateBound | None
    fit: FieldFit | None  # None where only hours and failures are given
    law: str | None  # that drives the ageing


def field_result(
    data: FieldData, records: ServiceRecords | None, predicted: float, life: float, language: str
) -> FieldResult:
    source = data.source.into(language) if data.source else None
    if not records:
        bound = rate_bound(
            data.hours or 0,
            data.failures or 0,
            data.confidence,
            target=data.target,
            predicted=predicted or None,
        )
        return FieldResult(data.location, source, predicted, bound, None, None)
    fit = fit_laws(records, data.confidence, target=data.target, predicted=predicted or None)
    if data.law and not fit.law(data.law):
        with speaking(ENGLISH):
            reason = fit_laws(records, data.confidence).no_fit or "its fit diverges"
        what = f"the {data.law} law cannot be fitted: {reason}"
        raise InputError([Problem(data.location_of("law"), what, "remove 'law'")])
    if problems := list(replacement_problems(data, life)):
        raise InputError(problems)
    oldest = np.array([min(data.replace_every or life, life)])
    # They agree where there are records, and part beyond them.
    cautious = max(plausible_laws(fit), key=lambda each: float(each.law.hazard(oldest)[0]), default=None)
    return FieldResult(
        data.location,
        source,
        predicted,
        fit.constant_rate,
        fit,
        data.law or (cautious.name if cautious else None),
    )


def plausible_laws(fit: FieldFit) -> list[LawFit]:
    """Those that the records do not rule out, and that may carry a verdict."""
    rejected = (Normal.name, Exponential.name) if fit.constancy and fit.constancy.rejected else (Normal.name,)
    laws = [each for each in fit.laws if each.name not in rejected]
    return [each for each in laws if each.aicc - laws[0].aicc < RULED_OUT]


def fitted_entry(number: int, unit: str, data: FieldData, result: FieldResult) -> Entry | None:
    """As `life` on the whole unit, so never below the predicted rate."""
    if not result.fit or not result.law:
        return None
    declared = Aging(
        unit=unit,
        life=Law(law=result.law),
        replace_every=data.replace_every,
        source=data.source,
    ).at_place_of(data)
    return Entry(number, declared, result.fit.law(result.law), fitted=True)


def unexplained_wear(records: ServiceRecords, rate: float, entries: Sequence[Entry]) -> LateExcess | None:
    """Against what the entries on the whole unit make of its constant rate, with no replacement."""
    margin = math.prod(each.declared.margin for each in entries)

    def cumulative_hazard(ages: Floats) -> Floats:
        edges = np.union1d(ages, np.linspace(0, sample.oldest_age, 1000))
        constant = rate * np.diff(edges)
        steps = constant.copy()
        for entry in entries:
            if law := entry.acting_law:
                floor = constant if entry.declared.life else 0
                steps += np.maximum(np.diff(law.cumulative_hazard(edges)) - floor, 0)
        return np.asarray(np.interp(ages, edges, margin * np.append(0, np.cumsum(steps))))

    sample = Sample.of(records)
    return late_excess(sample, cumulative_hazard)
