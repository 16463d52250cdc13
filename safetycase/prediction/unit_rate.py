"""A unit's failure rate: the sum over its BOM, or the one stated for it."""

import math
from dataclasses import dataclass, replace

from safetycase.model.export import Exportable
from safetycase.model.parts import Attribute, Basis, Bom
from safetycase.model.problems import InputError, Location, Problem
from safetycase.model.project import Unit
from safetycase.prediction.part_rate import PartRate, Setting, rate_part
from safetycase.prediction.rules import Part, RuleBook

_BOARD_LEFT_OUT = "the bare board and its solder joints are not counted unless a BOM line gives them a rate"


@dataclass(frozen=True)
class Exclusion:
    refs: tuple[str, ...]
    value: str
    reason: str
    location: Location


@dataclass(frozen=True)
class UnitRate(Exportable):
    """While `complete` is false, the rates leave out the parts that have none."""

    rate: float
    dangerous_rate: float
    location: Location
    dangerous_share: float = 1.0
    complete: bool = True
    part_count: int = 0
    title: str | None = None
    source: str | None = None
    bom: str | None = None
    environment: str | None = None
    ambient: float | None = None
    assumed: tuple[str, ...] = ()
    parts: tuple[PartRate, ...] = ()
    excluded: tuple[Exclusion, ...] = ()
    warnings: tuple[Problem, ...] = ()
    unread_columns: tuple[str, ...] = ()


def rate_bom(bom: Bom, rules: RuleBook, setting: Setting) -> UnitRate:
    parts, excluded = [], []
    problems: list[Problem] = []
    for line in bom.lines:
        if not line.quantity:
            excluded.append(Exclusion((), line.value, line.excluded or "", line.location))
        for part in rules.parts(setting.unit or "", line):
            if reason := _exclusion(part):
                excluded.append(Exclusion(part.refs, line.value, reason, line.location))
                continue
            try:
                parts.append(rate_part(part, setting))
            except InputError as error:
                problems += error.problems
    if not parts and not problems:
        problems.append(Problem(Location(bom.file), "no part of the BOM is fitted", "check its DNP marks"))
    if problems:
        raise InputError(problems)
    rate = math.fsum(part.line_rate for part in parts)
    service = setting.service()
    assumed = [] if setting.environment else [f"environment {service.environment}: the default"]
    if setting.ambient is None:
        assumed.append(f"ambient {service.ambient:g} °C: the handbook's for {service.environment}")
    return UnitRate(
        rate=rate,
        dangerous_rate=rate,
        location=Location(bom.file),
        complete=all(part.rate is not None for part in parts),
        part_count=sum(part.quantity for part in parts),
        bom=bom.file,
        environment=service.environment,
        ambient=service.ambient,
        assumed=(*assumed, _BOARD_LEFT_OUT),
        parts=tuple(parts),
        excluded=tuple(excluded),
        warnings=bom.warnings,
        unread_columns=bom.unread_columns,
    )


def _exclusion(part: Part) -> str | None:
    attributes = next(iter(part.readings.values()))
    if fitted := attributes.get("fitted"):
        return None if fitted.value else f"not fitted, by the rule at {fitted.location}"
    rated_by_name = any(_is_named(attributes.get(name)) for name in ("family", "rate"))
    return None if rated_by_name and not part.line.kind.families and part.line.fitted else part.line.excluded


def _is_named(attribute: Attribute | None) -> bool:
    return attribute is not None and attribute.basis is Basis.NAMED_RULE


def rate_unit(unit: Unit, bom: Bom | None, rules: RuleBook, setting: Setting) -> UnitRate:
    found = rate_bom(bom, rules, setting) if bom else UnitRate(unit.rate or 0.0, 0.0, unit.location)
    undeclared = "dangerous_share" not in unit.model_fields_set
    return replace(
        found,
        dangerous_rate=found.rate * unit.dangerous_share,
        dangerous_share=unit.dangerous_share,
        location=unit.location,
        title=unit.title.into(setting.language) if unit.title else None,
        source=unit.source.into(setting.language) if unit.source else None,
        assumed=(*found.assumed, *(["every failure is dangerous: no share is declared"] * undeclared)),
    )
