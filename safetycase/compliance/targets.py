"""Each function against its TFFR, its SIL band and its DSTU 4178 limit, as separate verdicts."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from safetycase.compliance.bands import DSTU_DEFAULTS, SIL_BOUNDS, DstuLimit, rounded
from safetycase.compliance.checks import OWN_RULE, Check, Status
from safetycase.dependability.demand import Demand
from safetycase.dependability.function_model import FunctionModel
from safetycase.dependability.pfh import Pfh
from safetycase.model.case import Hazard
from safetycase.model.frozen import frozen
from safetycase.model.functions import DSTU_NUMERALS, Function, Target
from safetycase.model.language import decimal, mark, tr
from safetycase.model.project import Standards

SIL_CLAUSE = "EN 50129:2018, Table A.1"
TFFR_CLAUSE = "EN 50129:2018, A.5.1"
DSTU_CLAUSE = "DSTU 4178-2003"

_EXCEEDS, _NOT_BELOW = mark("PFH {pfh} /h exceeds {against}"), mark("PFH {pfh} /h is not below {against}")
_WITHIN, _BELOW = mark("PFH {pfh} /h is within {against}"), mark("PFH {pfh} /h is below {against}")


@frozen
class Bound:
    limit: float
    inclusive: bool = True

    @property
    def highest(self) -> float:
        """Verdicts round to nine digits: a bound may be touched, or must be kept clear of by the last one."""
        return self.limit * (1 + 1e-10 if self.inclusive else 1 - 1e-8)

    def admits(self, pfh: float) -> bool:
        return rounded(pfh) <= rounded(self.limit) if self.inclusive else rounded(pfh) < rounded(self.limit)


def pfh_bounds(target: Target | None, limits: Mapping[int, DstuLimit]) -> list[Bound]:
    """Where a level's limit is not known, that of the next stricter level stands for it."""
    target = target or Target()
    bounds = [(target.tffr, True), (SIL_BOUNDS.get(target.sil or 0), False)]
    if level := target.dstu_level:
        bounds += [(each.limit, True) for known, each in limits.items() if known < level]
        bounds.append((next(each.limit for known, each in limits.items() if known >= level), True))
    return [Bound(limit / target.safety_factor, inclusive) for limit, inclusive in bounds if limit]


def first_year_over(bounds: Sequence[Bound], by_year: Sequence[float]) -> int | None:
    """Counted from 1."""
    if all(each.admits(max(by_year)) for each in bounds):
        return None
    over = (year for year, pfh in enumerate(by_year, 1) if not all(each.admits(pfh) for each in bounds))
    return next(over, None)


def demand_of(model: FunctionModel, limits: Mapping[int, DstuLimit]) -> Demand | None:
    target = model.function.target or Target()
    demand = Demand(
        (model,),
        model.on_mean,
        min((each.highest for each in pfh_bounds(target, limits)), default=math.inf),
        1 / target.mtbf if target.mtbf else math.inf,
        1 - target.availability if target.availability else math.inf,
    )
    return None if demand == Demand((model,), model.on_mean) else demand


@frozen
class _Claim:
    name: str
    target: Target
    figures: Pfh

    def check(self, rule: str, clause: str, what: str, limit: float, *, inclusive: bool = True) -> Check:
        figures, factor = self.figures, self.target.safety_factor
        pfh, bound = rounded(figures.pfh_assessed), rounded(limit / factor)
        met = Bound(bound, inclusive).admits(pfh)
        # Three digits, or as many as it takes to tell the two apart.
        digits = next((each for each in range(2, 9) if f"{pfh:.{each}e}" != f"{bound:.{each}e}"), 2)
        words = {"pfh": decimal(f"{pfh:.{digits}e}"), "what": what, "limit": decimal(f"{bound:.{digits}e}")}
        words["against"] = (
            tr("{what}, {limit} /h", **words)
            if factor == 1
            else tr("{what}, {limit} /h after a safety factor of {factor:g}", **words, factor=factor)
        )
        remedy: str | None = None
        if not met:
            remedy = tr("lower the main contributors, or find faults sooner")
            message = tr(_EXCEEDS if pfh > bound else _NOT_BELOW, **words)
            if self.target.basis == "worst_year":
                message = tr("{finding}, in year {year}", finding=message, year=figures.worst_year)
                first = first_year_over([Bound(bound, inclusive)], figures.pfh_by_year)
                if first != figures.worst_year:
                    message += "; " + tr("the first year over it is year {year}", year=first)
        elif not figures.complete:
            message = tr(
                "PFH {pfh} /h leaves out parts that have no rate, so it cannot show {against}", **words
            )
            remedy = tr("rate them")
        else:
            message = tr(_WITHIN if inclusive else _BELOW, **words)
        status: Status = "fail" if remedy else "pass"
        location = self.target.location_of(rule.removeprefix("target."))
        return Check(rule, self.name, status, clause, message, remedy, location, figures.pfh_assessed, bound)


def target_checks(
    name: str, function: Function, figures: Pfh, limits: Mapping[int, DstuLimit], hazards: Sequence[Hazard]
) -> Iterator[Check]:
    """`hazards` are those that it guards. Where it does so alone, the THR is its TFFR."""
    target = function.target or Target()
    claim = _Claim(name, target, figures)
    if target.tffr is not None:
        yield claim.check("target.tffr", TFFR_CLAUSE, tr("the TFFR"), target.tffr)
    if target.sil:
        yield claim.check(
            "target.sil",
            SIL_CLAUSE,
            tr("the bound of SIL {sil}", sil=target.sil),
            SIL_BOUNDS[target.sil],
            inclusive=False,
        )
    elif target.sil == 0:
        message = tr("Basic Integrity sets no upper bound on the PFH")
        yield Check("target.sil", name, "pass", SIL_CLAUSE, message, location=target.location_of("sil"))
    if target.dstu_level is not None:
        yield _dstu(claim, target.dstu_level, limits)
    thr_serves = any(each.thr and all(key == name for key in each.functions) for each in hazards)
    if target.tffr is None and target.sil is None and target.dstu_level is None and not thr_serves:
        message = (
            tr("the function has no share of its hazard's THR as a target")
            if any(each.thr for each in hazards)
            else tr("the function has no target, so its PFH is compared with nothing")
        )
        yield Check("target.stated", name, "open", OWN_RULE, message, tr("add 'target'"), function.location)


def _state_limits() -> str:
    keys = "standards: {dstu_4178: {limits: ..., source: ...}}"
    return tr("state the limits and their source under {keys}", keys=keys)


def _dstu(claim: _Claim, level: int, limits: Mapping[int, DstuLimit]) -> Check:
    def against(each: int) -> Check:
        what = tr("the limit of level {level}", level=DSTU_NUMERALS[each])
        check = claim.check("target.dstu_level", DSTU_CLAUSE, what, limits[each].limit)
        if source := limits[each].source:
            return replace(
                check, message=tr("{finding} (source: {source})", finding=check.message, source=source)
            )
        message = tr(
            "{finding}; that limit is unconfirmed against the standard's text", finding=check.message
        )
        check = replace(check, message=message, unconfirmed=True)
        return replace(check, status="open", remedy=_state_limits()) if check.status == "pass" else check

    # A weaker level's limit binds too, and a stricter level that is met settles an unknown limit.
    known = {each: against(each) for each in limits}
    missed = [check for each, check in known.items() if each <= level and check.status == "fail"]
    if missed:
        return missed[-1]
    stricter = next(check for each, check in known.items() if each >= level)
    if level in known:
        return stricter
    numeral = DSTU_NUMERALS[level]
    if stricter.status != "fail" or not claim.figures.complete:
        message = tr(
            "the limit of level {level} is not known, but {finding}", level=numeral, finding=stricter.message
        )
        return replace(stricter, message=message)
    message = tr("the limit of level {level} is not known, so the level cannot be determined", level=numeral)
    return replace(
        stricter, status="open", message=message, remedy=_state_limits(), limit=None, unconfirmed=False
    )


def looser_dstu_limit(standards: Standards) -> Iterator[Check]:
    stated = standards.dstu_4178
    for level, default in DSTU_DEFAULTS.items():
        if stated and rounded(stated.limits.get(level, default)) > default:
            limit, place = stated.limits[level], stated.location
            message = tr(
                "the stated limit of level {level}, {limit:.2e} /h, is looser than the unconfirmed default, "
                "{default:.2e} /h",
                level=DSTU_NUMERALS[level],
                limit=limit,
                default=default,
            )
            remedy = tr("compare it with the standard once more")
            yield Check(
                "standards.dstu_limit",
                "dstu_4178",
                "warn",
                DSTU_CLAUSE,
                message,
                remedy,
                place,
                limit,
                default,
                unconfirmed=True,
            )
