"""A unit's rates as the results hold them, and their sum over a BOM."""

import math

from safetycase.model.export import Exportable
from safetycase.model.frozen import frozen
from safetycase.model.language import tr
from safetycase.model.parts import Bom
from safetycase.model.problems import InputError, Location, Problem
from safetycase.prediction.batch_rating import rate_parts
from safetycase.prediction.fmeda import PartModes
from safetycase.prediction.part_rate import PartRate
from safetycase.prediction.rules import Part, RuleBook
from safetycase.prediction.setting import DEFAULT_ENVIRONMENT, Setting
from safetycase.prediction.worksheet import Input


@frozen
class Exclusion:
    refs: tuple[str, ...]
    value: str
    reason: str
    location: Location


@frozen
class MissionPhase:
    share: float
    environment: str
    ambient: float


@frozen
class Content:
    unit: str  # its name among the results
    count: int


@frozen
class UnitRate(Exportable):
    """The rates and the part count include the units that it contains.

    While `complete` is false, the rates leave out the parts that have none.
    """

    rate: float
    dangerous_rate: float
    location: Location
    mtbf: float | None = None
    dangerous_share: float | None = 1.0  # as declared for its own parts; None under an FMEDA
    complete: bool = True
    part_count: int = 0
    # These five are known where an FMEDA covers the whole unit.
    dangerous_detected_rate: float | None = None
    dangerous_undetected_rate: float | None = None
    protective_rate: float | None = None
    coverage: float | None = None
    safe_failure_fraction: float | None = None
    title: str | None = None
    source: str | None = None
    bom: str | None = None
    stated_rate: float | None = None
    environment: str | None = None  # with the ambient, None under a mission profile
    ambient: float | None = None
    mission_profile: tuple[MissionPhase, ...] = ()
    contains: tuple[Content, ...] = ()
    assumed: tuple[str, ...] = ()
    parts: tuple[PartRate, ...] = ()
    failure_modes: tuple[PartModes, ...] = ()
    excluded: tuple[Exclusion, ...] = ()
    warnings: tuple[Problem, ...] = ()
    unread_columns: tuple[str, ...] = ()

    @property
    def parts_rate(self) -> float:
        """Of its own BOM alone."""
        return math.fsum(part.line_rate for part in self.parts)


def rate_bom(bom: Bom, rules: RuleBook, setting: Setting) -> UnitRate:
    fitted, excluded = [], []
    for line in bom.lines:
        if not line.quantity:
            excluded.append(Exclusion((), line.value, line.excluded or "", line.location))
        for part in rules.parts(line, setting.unit, setting.within):
            if reason := _exclusion(part, rules):
                excluded.append(Exclusion(part.refs, line.value, reason, line.location))
            else:
                fitted.append(part)
    if not fitted:
        raise InputError([Problem(Location(bom.file), "no part of the BOM is fitted", "check its DNP marks")])
    problems: list[Problem] = []
    parts = rate_parts(fitted, setting, problems)
    rules.note_use(part.inputs for part in parts)
    if problems:
        raise InputError(problems)
    rate = math.fsum(part.line_rate for part in parts)
    phases = tuple(MissionPhase(each.share, each.environment, each.ambient) for each in setting.services())
    return UnitRate(
        rate=rate,
        dangerous_rate=rate,
        location=Location(bom.file),
        mtbf=1 / rate if rate else None,
        complete=all(part.rate is not None for part in parts),
        part_count=sum(part.quantity for part in parts),
        bom=bom.file,
        environment=None if setting.profile else phases[0].environment,
        ambient=None if setting.profile else phases[0].ambient,
        mission_profile=phases if setting.profile else (),
        assumed=_assumed(setting, phases[0], parts),
        parts=tuple(parts),
        excluded=tuple(excluded),
        warnings=bom.warnings,
        unread_columns=bom.unread_columns,
    )


def _assumed(setting: Setting, phase: MissionPhase, parts: list[PartRate]) -> tuple[str, ...]:
    assumed = []
    if not setting.environment and not (
        setting.profile and all(each.environment for each in setting.profile)
    ):
        assumed.append(tr("environment {environment}: the default", environment=DEFAULT_ENVIRONMENT))
    if setting.ambient is None and not setting.profile:
        assumed.append(
            tr(
                "ambient {ambient:g} °C: the handbook's for {environment}",
                ambient=phase.ambient,
                environment=phase.environment,
            )
        )
    if not any(part.family == "board" for part in parts):
        assumed.append(
            tr("the bare board and its solder joints are not counted: no BOM line has the family board")
        )
    return tuple(assumed)


def _exclusion(part: Part, rules: RuleBook) -> str | None:
    attributes = next(iter(part.readings.values()))
    if fitted := attributes.get("fitted"):
        rules.note_use([{"fitted": Input("", fitted.location)}])
        return None if fitted.value else tr("not fitted, by the rule at {location}", location=fitted.location)
    # A rule that rates a supposed hole or test point shows that it is a part.
    return (
        None if part.line.fitted and ("family" in attributes or "rate" in attributes) else part.line.excluded
    )
