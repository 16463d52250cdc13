"""One part's failure rate: the stated one, or the worst that the handbook gives for what is known."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from safetycase.model.fields import Text
from safetycase.model.parts import Attribute, Kind
from safetycase.model.problems import InputError, Location
from safetycase.model.project import Conditions
from safetycase.prediction.mil217f import FAMILIES
from safetycase.prediction.mil217f.handbook import HANDBOOK
from safetycase.prediction.mil217f.temperatures import DEFAULT_AMBIENT
from safetycase.prediction.ready_rule import ready_rule
from safetycase.prediction.rules import Part, unknown_family
from safetycase.prediction.worksheet import Input, Service, UnratableError, Worksheet, look_up

DEFAULT_ENVIRONMENT = "GF"
PER_MILLION_HOURS = 1e-6


@dataclass(frozen=True)
class PartRate:
    refs: tuple[str, ...]
    quantity: int
    value: str
    part_number: str
    location: Location
    family: str | None
    style: str | None = None
    rate: float | None = None  # of one part, per hour
    source: str | None = None
    formula: str | None = None
    factors: Mapping[str, float] = field(default_factory=dict)  # in the handbook's units
    inputs: Mapping[str, Input] = field(default_factory=dict)
    assumed: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    overstress: tuple[str, ...] = ()
    unrated_reason: str | None = None
    suggested_rule: str | None = None

    @property
    def line_rate(self) -> float:
        """The rate of all the parts on the line, as far as it is known."""
        return (self.rate or 0.0) * self.quantity


@dataclass(frozen=True)
class Setting:
    """What a unit's parts have in common."""

    unit: str | None = None
    environment: str | None = None
    ambient: float | None = None
    life: float | None = None
    language: str = "en"

    @classmethod
    def of(cls, conditions: Conditions, language: str) -> "Setting":
        return cls(None, conditions.environment, conditions.ambient, conditions.service_life, language)

    def service(self, environment: str | None = None) -> Service:
        environment = environment or self.environment or DEFAULT_ENVIRONMENT
        return Service(
            environment, DEFAULT_AMBIENT[environment] if self.ambient is None else self.ambient, self.life
        )


def rate_part(part: Part, setting: Setting) -> PartRate:
    line = part.line
    blank = PartRate(part.refs, part.quantity, line.value, line.part_number, line.location, None)
    options = [
        option
        for family, attributes in part.readings.items()
        for option in _options(replace(blank, family=family), part, attributes, setting)
    ]
    worst = max(options, key=lambda option: math.inf if option.rate is None else option.rate)
    return replace(worst, assumed=(*_choice(worst, options), *worst.assumed))


def _choice(worst: PartRate, options: list[PartRate]) -> Iterator[str]:
    families = list(dict.fromkeys(option.family or "" for option in options))
    styles = [option.style or "" for option in options if option.family == worst.family]
    if len(families) > 1:
        yield f"family {worst.family}: the worst of {', '.join(families)}"
    if len(styles) > 1:
        yield f"style {worst.style}: the worst of {', '.join(styles)}"


def _options(
    blank: PartRate, part: Part, attributes: Mapping[str, Attribute], setting: Setting
) -> Iterator[PartRate]:
    family, kind = blank.family, part.line.kind
    environment = attributes.get("environment")
    service = setting.service(str(environment.value) if environment else None)
    if "rate" in attributes:
        yield _stated(blank, attributes, Worksheet(family or "", attributes, service), setting.language)
        return
    if family is None:
        reason = kind.doubt or "its family was not recognised"
        yield replace(blank, unrated_reason=reason, suggested_rule=ready_rule(part, setting.unit))
        return
    if family not in FAMILIES:
        stated = attributes["family"]
        raise InputError([unknown_family(str(stated.value), stated.location)])
    styles, remark = _styles(family, kind, attributes.get("style"))
    for style in styles:
        sheet = Worksheet(family, attributes, service)
        sheet.assumed += remark
        if environment:
            sheet.inputs["environment"] = Input(service.environment, environment.location)
        try:
            estimate = FAMILIES[family].model(sheet, FAMILIES[family].styles[style])
        except (UnratableError, OverflowError) as error:
            refused = (
                error if isinstance(error, UnratableError) else UnratableError("its load is past any model")
            )
            rule = ready_rule(part, setting.unit, refused.wants)
            yield _with_sheet(
                replace(blank, style=style, unrated_reason=str(refused), suggested_rule=rule), sheet
            )
        else:
            rated = replace(
                blank,
                style=style,
                rate=estimate.rate * PER_MILLION_HOURS,
                source=f"{HANDBOOK}, {estimate.section}",
                formula=estimate.formula,
                factors=estimate.factors,
            )
            yield _with_sheet(rated, sheet)


def _styles(family: str, kind: Kind, stated: Attribute | None) -> tuple[tuple[str, ...], list[str]]:
    """The styles that the part may have, and what is assumed where that is one that nobody stated."""
    recognised = kind.styles if family in kind.families else ()
    table = FAMILIES[family].styles
    if stated:
        style, entry = look_up("style", stated, table, family)
        # A broad rule may settle what the BOM leaves open, but not contradict it.
        if stated.basis >= kind.basis or not recognised or any(entry == table[each] for each in recognised):
            return (style,), []
    styles = recognised or tuple(FAMILIES[family].plausible)
    if len(styles) > 1 or all(entry == table[styles[0]] for entry in table.values()):
        return styles, []
    return styles, [f"style {styles[0]}: {'inferred from the BOM' if recognised else 'the usual one'}"]


def _stated(
    blank: PartRate, attributes: Mapping[str, Attribute], sheet: Worksheet, language: str
) -> PartRate:
    source = attributes.get("source")
    # A source belongs to the rate beside it, not to one that another rule has put in its place.
    belongs = source and source.basis >= attributes["rate"].basis
    text = source.value.into(language) if source and belongs and isinstance(source.value, Text) else None
    return _with_sheet(replace(blank, rate=sheet.number("rate"), source=text), sheet)


def _with_sheet(part: PartRate, sheet: Worksheet) -> PartRate:
    used = dict(sheet.inputs)
    sheet.check_ratings()
    return replace(
        part,
        inputs=sheet.inputs if sheet.overstress else used,
        assumed=tuple(dict.fromkeys(sheet.assumed)),
        doubts=tuple(dict.fromkeys(sheet.doubts)),
        overstress=tuple(sheet.overstress),
    )
