"""Works out each way to rate a part, and writes up the worst."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from safetycase.model.fields import Text
from safetycase.model.language import term, tr
from safetycase.model.parts import Attribute
from safetycase.model.problems import Location
from safetycase.prediction.figures import for_each
from safetycase.prediction.mil217f.handbook import HANDBOOK, Estimate
from safetycase.prediction.names import family_name, input_name
from safetycase.prediction.options import Option, options_for
from safetycase.prediction.part_rate import HANDBOOK_METHOD, PER_MILLION_HOURS, STATED, PartRate
from safetycase.prediction.ready_rule import ready_rule
from safetycase.prediction.rules import Part, family_named
from safetycase.prediction.setting import Setting
from safetycase.prediction.worksheet import Input, UnratableError, Worksheet


class _Worked(NamedTuple):
    """An option with its sheets, one for each phase of the mission."""

    option: Option
    sheets: Sequence[Worksheet]
    estimates: Sequence[Estimate]
    rate: float  # infinite where there is none
    refusal: UnratableError | None = None


def rate_part(part: Part, setting: Setting) -> PartRate:
    worked = [
        _worked(option, attributes, setting)
        for family, attributes in part.readings.items()
        for option in options_for(family, part.line.kind, attributes)
    ]
    return _written_up(part, worked, setting) if worked else _unrecognised(part, setting)


def names_of(part: Part) -> tuple[tuple[str, ...], int, str, str, Location]:
    """The first fields of its rate, which say what part it is."""
    line = part.line
    called = line.value or line.part_number or line.description
    return part.refs, part.quantity, called, line.part_number, line.location


def _unrecognised(part: Part, setting: Setting) -> PartRate:
    reason = part.line.kind.doubt or tr("its family was not recognised")
    return PartRate(
        *names_of(part), None, unrated_reason=reason, suggested_rule=ready_rule(part, setting.unit)
    )


def _worked(option: Option, attributes: Mapping[str, Attribute], setting: Setting) -> _Worked:
    """Runs the model in each phase of the mission, and weights the rates by time."""
    environment = attributes.get("environment")
    services = setting.services(str(environment.value)) if environment else setting.usual_services
    sheets = [Worksheet(option.family or "", attributes, service) for service in services]
    estimates, shares = [], []
    try:
        for sheet in sheets:
            estimates.append(estimate := option.model(sheet))
            shares.append(sheet.service.share * (estimate.rate * PER_MILLION_HOURS))
        rate = for_each(_finite_sum, *shares)
    except UnratableError as refusal:
        return _Worked(option, sheets, (), math.inf, refusal.with_traceback(None))
    except OverflowError:
        return _Worked(option, sheets, (), math.inf, UnratableError(tr("its load is past any model")))
    return _Worked(option, sheets, estimates, rate)


def _finite_sum(*shares: float) -> float:
    if not math.isfinite(rate := math.fsum(shares)):
        raise OverflowError
    return rate


def _written_up(part: Part, worked: Sequence[_Worked], setting: Setting) -> PartRate:
    worst = max(worked, key=lambda each: each.rate)
    line, option, rate, refusal = part.line, worst.option, worst.rate, worst.refusal
    attributes = part.readings[option.family]
    doubts, overstress, temperature = _checked(worst.sheets)
    phase, by_phase = _worst_phase(worst)
    shown, estimate = worst.sheets[phase], None if refusal else worst.estimates[phase]
    inputs, passed_over = _inputs(option, shown, attributes)
    assumed = _each_once([*option.remarks, *shown.assumed])
    source = _source(attributes, setting) if option.method != HANDBOOK_METHOD else None
    if option.method == STATED:  # exactly as stated, whatever the phases' shares add up to in floats
        rate, by_phase = for_each(float, inputs["rate"].value), ()
    elif estimate:
        assumed = (*passed_over, *_choice(option, worked), *assumed)
        doubts = (line.kind.doubt, *doubts) if line.kind.doubt and "family" not in inputs else doubts
        source = f"{HANDBOOK}, {estimate.section}" if option.method == HANDBOOK_METHOD else source
    return PartRate(
        *names_of(part),
        option.family,
        option.style,
        rate=None if refusal else rate,
        method=option.method,
        source=source,
        formula=estimate.formula if estimate and option.method != STATED else None,
        factors=estimate.factors if estimate else {},
        inputs=inputs,
        rate_by_phase=by_phase,
        load_ratio=shown.highest_load,
        temperature=temperature,
        assumed=assumed,
        defaults=_each_once(shown.defaults),
        doubts=doubts,
        overstress=overstress,
        unrated_reason=str(refusal) if refusal else None,
        suggested_rule=ready_rule(part, setting.unit, refusal.wants) if refusal else None,
    )


def _each_once(texts: Sequence[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(texts))


def _worst_phase(worked: _Worked) -> tuple[int, tuple[float, ...]]:
    """The phase with the highest rate; and the rate in each, where they differ."""
    if len(worked.estimates) < 2:
        return 0, ()
    rates = tuple(each.rate * PER_MILLION_HOURS for each in worked.estimates)
    worst = max(range(len(rates)), key=lambda phase: (rates[phase], worked.sheets[phase].service.ambient))
    return worst, rates if any(rate != rates[0] for rate in rates) else ()


def _checked(sheets: Sequence[Worksheet]) -> tuple[tuple[str, ...], tuple[str, ...], float]:
    """Holds the loads against the ratings. Gives the doubts, the overstress and the highest temperature."""
    doubts, overstress, hottest = [], [], -math.inf
    for sheet in sheets:
        sheet.check_ratings()
        doubts += sheet.doubts
        overstress += sheet.overstress
        hottest = max(hottest, sheet.temperature())
    return _each_once(doubts), _each_once(overstress), hottest


def _inputs(
    option: Option, shown: Worksheet, attributes: Mapping[str, Attribute]
) -> tuple[dict[str, Input], list[str]]:
    """With a remark on each word of the BOM's that is passed over."""
    inputs, passed_over = shown.inputs, []
    if family := attributes.get("family"):
        if family_named(word := str(family.value)) == option.family:
            inputs["family"] = Input(word, family.location)
        elif family.tentative:
            passed_over.append(_passed_over("family", family))
    if style := attributes.get("style"):
        if option.style and option.style_is_stated:
            inputs = {"style": Input(option.style, style.location), **inputs}
        elif style.tentative:
            passed_over.append(_passed_over("style", style))
    for name in ("environment", "fitted"):
        if name in attributes:
            inputs[name] = Input(str(attributes[name].value), attributes[name].location)
    return inputs, passed_over


def _passed_over(name: str, attribute: Attribute) -> str:
    return tr(
        "the BOM's {name} '{word}' is not known, and is passed over",
        name=input_name(name),
        word=attribute.value,
    )


def _source(attributes: Mapping[str, Attribute], setting: Setting) -> str | None:
    source = attributes.get("source")
    return source.value.into(setting.language) if source and isinstance(source.value, Text) else None


def _choice(worst: Option, worked: Sequence[_Worked]) -> Iterator[str]:
    families = list(dict.fromkeys([each.option.family or "" for each in worked]))
    styles = [each.option.style or "" for each in worked if each.option.family == worst.family]
    if len(families) > 1:
        yield tr(
            "family {family}: the worst of {families}",
            family=family_name(worst.family or ""),
            families=", ".join(map(family_name, families)),
        )
    if len(styles) > 1:
        yield tr(
            "style {style}: the worst of {styles}",
            style=term(worst.style or ""),
            styles=", ".join(map(term, styles)),
        )
