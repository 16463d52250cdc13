"""What got worse since a baseline."""

import math
from collections.abc import Iterator

from safetycase.assessment.comparison.findings import check_regressions
from safetycase.assessment.comparison.records import TOLERANCE, Regression, relative
from safetycase.assessment.comparison.snapshot import Function, Snapshot, location_at
from safetycase.assessment.comparison.wording import band, figures, percent, shown, subject_of
from safetycase.assessment.statements import Statement, Value
from safetycase.compliance.bands import DstuLimit, dstu_level, rounded, sil_band
from safetycase.model import quantities
from safetycase.model.frozen import frozen
from safetycase.model.functions import DSTU_NUMERALS
from safetycase.model.language import tr
from safetycase.model.problems import Location, RefusalError
from safetycase.model.wording import time_text


@frozen
class _Requirement:
    section: str
    key: str
    sign: int  # 1 where more is stricter; 0 where it only has to be there
    default: float | None = None
    goes_with_entry: bool = True  # or else the loss of the whole entry shows nowhere but here


_REQUIREMENTS = (
    _Requirement("functions", "target.tffr", -1),
    _Requirement("functions", "target.sil", 1),
    _Requirement("functions", "target.dstu_level", 1),
    _Requirement("functions", "target.safety_factor", 1, 1.0),
    _Requirement("functions", "target.mtbf", 1),
    _Requirement("functions", "target.availability", 1),
    _Requirement("units", "field_data.target", -1),
    _Requirement("units", "field_data.confidence", 1, 0.9),
    _Requirement("axle_trials", "confidence", 1, 0.9),
    _Requirement("evidence", "sha256", 0),
    _Requirement("derating", "stress", -1, goes_with_entry=False),
    _Requirement("derating", "temperature", -1, goes_with_entry=False),
)


def parse_tolerance(text: str | float | None) -> float:
    """A bare 1 or more is refused: whoever writes 1 means 1 %, and would get 100 %."""
    if text is None:
        return TOLERANCE
    in_percent = isinstance(text, str) and text.rstrip().endswith("%")
    number = quantities.parse_number(text.rstrip(" %")) if isinstance(text, str) else text
    if not 0 <= number < (math.inf if in_percent else 1):
        raise RefusalError(f"'{text}' is no tolerance", "write it like 2% or 0.02")
    return number / 100 if in_percent else number


def other_project(old: Snapshot, new: Snapshot) -> str | None:
    """How the older results show that they are of another project. Without an id, the title has to serve."""
    if old.project.id is not None:
        return None if old.project.id == new.project.id else old.project.id
    titles = [
        each.stated("project")[""].values.get("title") for each in (old, new) if "" in each.stated("project")
    ]
    if len(titles) == 2 and titles[0] == titles[1]:
        return None
    comparable = len(titles) == 2 or old.project.language == new.project.language
    return old.project.title if comparable and old.project.title != new.project.title else None


def regressions_of(old: Snapshot, new: Snapshot, tolerance: float = TOLERANCE) -> tuple[Regression, ...]:
    found: list[Regression] = []
    for name, before in old.functions.items():
        if after := new.functions.get(name):
            found += _of_function(name, _on_basis(before, after.basis, old), after, tolerance)
        else:
            found.append(
                Regression("disappeared", name, tr("the function {name} has disappeared", name=name))
            )
    found += _of_hazards(old, new)
    found += _of_requirements(old, new) if old.statements and new.statements else _of_limits(old, new)
    found += _of_project(old, new)
    found += check_regressions(old, new)
    return tuple(dict.fromkeys(found))


def gate_notes(old: Snapshot, new: Snapshot) -> Iterator[str]:
    """What the gate cannot see."""
    if not (old.statements and new.statements):
        yield tr("Targets are compared by their limits alone, since one side does not record them as stated.")
    for name, before in old.functions.items():
        if not before.complete and name in new.functions and new.functions[name].complete:
            yield tr(
                "The older PFH of {name} left out parts without a rate, so a rise is no regression.",
                name=name,
            )


def _on_basis(function: Function, basis: str, snapshot: Snapshot) -> Function:
    """The older figures as a stricter basis would have had them, so that the basis alone is no regression."""
    if basis == function.basis or basis != "worst_year":
        return function
    pfh = function.pfh_worst_year
    limits = {int(level): DstuLimit(each.limit, None) for level, each in sorted(snapshot.dstu_limits.items())}
    bands = {"sil": sil_band(pfh), "dstu_level": dstu_level(pfh, limits)}
    return function.model_copy(update={"basis": basis, "pfh_assessed": pfh, **bands})


def _of_function(name: str, old: Function, new: Function, tolerance: float) -> Iterator[Regression]:
    place = location_at(new.location)
    before = old.pfh_assessed
    if old.basis != new.basis:
        yield _loosened(name, name, "target.basis", old.basis, new.basis, place)
    if (old.complete or not new.complete) and rounded(new.pfh_assessed) > rounded(before * (1 + tolerance)):
        was, now = figures(before, new.pfh_assessed)
        text = tr(
            "the PFH of {name} rose from {old} /h to {new} /h ({change}); the tolerance is {tolerance:g} %",
            name=name,
            old=was,
            new=now,
            change=percent(relative(before, new.pfh_assessed)),
            tolerance=tolerance * 100,
        )
        yield Regression("pfh", name, text, place)
    if old.complete and not new.complete:
        yield Regression(
            "incomplete", name, tr("{name} now leaves out parts that have no rate", name=name), place
        )
    elif old.complete:
        if (new.sil or 0) < (old.sil or 0):
            text = tr(
                "the band of {name} fell from {old} to {new}", name=name, old=band(old.sil), new=band(new.sil)
            )
            yield Regression("band", name, text, place)
        if old.dstu_level and (new.dstu_level or 0) < old.dstu_level:
            level = DSTU_NUMERALS.get(old.dstu_level, old.dstu_level)
            text = tr("{name} no longer meets level {level} of DSTU 4178", name=name, level=level)
            yield Regression("band", name, text, place)


def _loosened(
    name: str, subject: str, key: str, old: str, new: str | None, place: Location | None
) -> Regression:
    words = {"subject": subject, "key": key, "old": old}
    if new is None:
        return Regression("loosened", name, tr("{subject}: {key}, {old}, was removed", **words), place)
    text = tr("{subject}: {key} was loosened from {old} to {new}", **words, new=new)
    return Regression("loosened", name, text, place)


def _is_looser(old: Value | None, new: Value | None, sign: int) -> bool:
    if not isinstance(old, int | float):
        return old is not None and new is None
    return not isinstance(new, int | float) or sign * (new - old) < -1e-13 * abs(old)


def _of_requirements(old: Snapshot, new: Snapshot) -> Iterator[Regression]:
    for each in _REQUIREMENTS:
        now = new.stated(each.section)
        for name, before in old.stated(each.section).items():
            if name not in now and each.goes_with_entry:
                continue
            after = now.get(name)
            values = [side.values.get(each.key, each.default) if side else None for side in (before, after)]
            if _is_looser(values[0], values[1], each.sign):
                was, became = (
                    _as_written(side, each.key, value)
                    for side, value in zip((before, after), values, strict=True)
                )
                place = after.location(each.key) if after else None
                yield _loosened(name, subject_of(before), each.key, was or "", became, place)


def _as_written(statement: Statement | None, key: str, value: Value | None) -> str | None:
    return None if statement is None or value is None else statement.written.get(key) or shown(key, value)


def _of_limits(old: Snapshot, new: Snapshot) -> Iterator[Regression]:
    """For results without statements. A limit that is gone shows as a check that is gone."""
    signs = {"target": -1, "service": 1}
    now = {(each.id, each.subject): each for each in new.checks}
    for before in old.checks:
        sign, after = signs.get(before.id.partition(".")[0]), now.get((before.id, before.subject))
        if sign and after and _is_looser(before.limit, after.limit, sign):
            was, became = (
                None if each is None else shown("limit", each) for each in (before.limit, after.limit)
            )
            yield _loosened(
                after.subject, after.subject, after.id, was or "", became, location_at(after.location)
            )


def _of_hazards(old: Snapshot, new: Snapshot) -> Iterator[Regression]:
    for name, before in old.hazards.items():
        if not (after := new.hazards.get(name)):
            yield Regression("disappeared", name, tr("the hazard {name} has disappeared", name=name))
            continue
        place = location_at(after.location)
        if before.thr and _is_looser(before.thr, after.thr, -1):
            thr = shown("thr", after.thr) if after.thr else None
            yield _loosened(name, tr("hazard {name}", name=name), "thr", shown("thr", before.thr), thr, place)
        for function in before.functions:
            if function not in after.functions:
                text = tr("{function} was taken off the hazard {name}", function=function, name=name)
                yield Regression("loosened", name, text, place)


def _of_project(old: Snapshot, new: Snapshot) -> Iterator[Regression]:
    def place(section: str, key: str) -> Location | None:
        statement = new.stated(section).get("")
        return statement.location(key) if statement else None

    if _is_looser(was := old.project.service_life, now := new.project.service_life, 1):
        text = tr(
            "the service life was shortened from {old} to {new}", old=time_text(was), new=time_text(now)
        )
        yield Regression("loosened", "service_life", text, place("conditions", "service_life"))
    for level, before in old.dstu_limits.items():
        limit = new.dstu_limits[level].limit if level in new.dstu_limits else None
        if _is_looser(before.limit, limit, -1):
            yield _loosened(
                "dstu_4178",
                "dstu_4178",
                f"limits.{DSTU_NUMERALS[int(level)]}",
                shown("rate", before.limit),
                shown("rate", limit) if limit else None,
                place("standards", f"dstu_4178.limits.{level}"),
            )
