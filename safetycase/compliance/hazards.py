"""Each hazard against its THR, and the SIL whose rules a function must follow."""

from collections.abc import Iterator, Mapping, Sequence

from safetycase.compliance.bands import SIL_4_LOWER_EDGE, DstuLimit, rounded, sil_band
from safetycase.compliance.checks import Check
from safetycase.compliance.targets import SIL_CLAUSE, Bound
from safetycase.dependability.calendar import summed
from safetycase.dependability.function_model import FunctionModel
from safetycase.model.case import Hazard
from safetycase.model.frozen import frozen
from safetycase.model.functions import Target
from safetycase.model.language import tr
from safetycase.model.problems import Location

CLAUSE = "EN 50129:2018, Annex A"


@frozen
class HazardResult:
    title: str | None
    location: Location
    thr: float | None
    functions: tuple[str, ...]
    pfh: float  # of its functions together, in their worst year
    complete: bool


def hazard_result(hazard: Hazard, functions: Mapping[str, FunctionModel], language: str) -> HazardResult:
    """A block that two of its functions share counts twice, which is on the safe side."""
    models = {name: functions[name] for name in hazard.functions}
    return HazardResult(
        hazard.title.into(language) if hazard.title else None,
        hazard.location,
        hazard.thr,
        tuple(models),
        float(summed(each.pfh() for each in models.values()).max()) if models else 0.0,
        all(each.complete for each in models.values()),
    )


def hazard_checks(name: str, hazard: HazardResult) -> Iterator[Check]:
    place = hazard.location
    if not hazard.functions:
        message, remedy = tr("no function guards against this hazard"), tr("add 'functions'")
        yield Check("hazard.function", name, "fail", CLAUSE, message, remedy, place)
        if hazard.thr:  # a waiver of the above must not pass the THR with it
            message = tr("nothing shows that its THR is met")
            yield Check("hazard.thr", name, "open", CLAUSE, message, remedy, place, limit=hazard.thr)
        return
    message = tr("it is guarded by {functions}", functions=", ".join(hazard.functions))
    yield Check("hazard.function", name, "pass", CLAUSE, message, location=place)
    if hazard.thr is None:
        yield Check("hazard.thr", name, "open", CLAUSE, tr("the hazard has no THR"), tr("add 'thr'"), place)
        return
    figures = {"pfh": hazard.pfh, "thr": hazard.thr}
    remedy_or_none: str | None = None
    if not Bound(hazard.thr).admits(hazard.pfh):
        message = tr("its functions together, {pfh:.3e} /h, exceed the THR, {thr:.3e} /h", **figures)
        remedy_or_none = tr("lower the main contributors, or find faults sooner")
    elif not hazard.complete:
        message, remedy_or_none = tr("its functions' PFH leaves out parts that have no rate"), tr("rate them")
    else:
        message = tr("its functions together, {pfh:.2e} /h, are within the THR, {thr:.2e} /h", **figures)
    yield Check(
        "hazard.thr",
        name,
        "fail" if remedy_or_none else "pass",
        CLAUSE,
        message,
        remedy_or_none,
        place,
        hazard.pfh,
        hazard.thr,
    )


def required_sil(target: Target | None, hazards: Sequence[Hazard], limits: Mapping[int, DstuLimit]) -> int:
    """The strictest that any target implies. A DSTU 4178 limit that is not known implies none."""
    target = target or Target()
    levels = (each.limit for level, each in limits.items() if level <= (target.dstu_level or 0))
    rates = (target.tffr, *levels, *(each.thr for each in hazards))
    return max(target.sil or 0, 0, *(sil_band(each) for each in rates if each))


def below_sil_4(name: str, rate: float | None, location: Location) -> Iterator[Check]:
    if rate and rounded(rate) < SIL_4_LOWER_EDGE:
        message = tr(
            "its target, {rate:.2e} /h, lies below the SIL 4 band, and there is no higher SIL", rate=rate
        )
        remedy = tr(
            "split it into fully independent functions, or add technical or operational measures "
            "to those of SIL 4"
        )
        yield Check(
            "sil.below_band", name, "warn", SIL_CLAUSE, message, remedy, location, rate, SIL_4_LOWER_EDGE
        )
