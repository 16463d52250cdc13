"""The ways to rate a part as one family: stated, by the national method, or by each possible style."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from safetycase.model.language import mark, term, tr
from safetycase.model.parts import Attribute, Kind
from safetycase.model.problems import InputError
from safetycase.prediction.mil217f import FAMILIES
from safetycase.prediction.mil217f.handbook import Estimate
from safetycase.prediction.mil217f.resistors import dissipation
from safetycase.prediction.national import national
from safetycase.prediction.part_rate import HANDBOOK_METHOD, NATIONAL, PER_MILLION_HOURS, STATED
from safetycase.prediction.rules import unknown_family
from safetycase.prediction.worksheet import Worksheet, is_foreign, look_up

Model = Callable[[Worksheet], Estimate]


class Option(NamedTuple):
    family: str | None
    style: str | None
    method: str
    model: Model
    remarks: tuple[str, ...] = ()  # on its style
    style_is_stated: bool = False


def options_for(family: str | None, kind: Kind, attributes: Mapping[str, Attribute]) -> tuple[Option, ...]:
    """There is none where neither a family nor a rate is known."""
    stated = attributes.get("style")
    if "rate" in attributes:
        return (_outside_handbook(family, STATED, _stated, kind, stated),)
    if family is None:
        return ()
    if family not in FAMILIES:
        named = attributes["family"]
        raise InputError([unknown_family(str(named.value), named.location)])
    if "lambda0" in attributes:
        return (_outside_handbook(family, NATIONAL, national, kind, stated),)
    styles, remarks, holds = _styles(family, kind, stated)
    models = FAMILIES[family]
    return tuple(
        Option(
            family,
            style,
            HANDBOOK_METHOD,
            partial(_by_handbook, models.model, models.styles[style]),
            remarks,
            holds,
        )
        for style in styles
    )


def _outside_handbook(
    family: str | None, method: str, model: Model, kind: Kind, stated: Attribute | None
) -> Option:
    """The rate needs no style, but an FMEDA does; and the load is still held against the ratings."""
    style, holds = None, False
    if family in FAMILIES and (stated or (kind.styles and family in kind.families)):
        (style, *_), _, holds = _styles(family, kind, stated)

    def checked(sheet: Worksheet) -> Estimate:
        if family == "resistor" or style == "zener":
            dissipation(sheet)
        return model(sheet)

    return Option(family, style, method, checked, (), holds)


def _stated(sheet: Worksheet) -> Estimate:
    return Estimate("", "", {}, (sheet.number("rate") or 0.0) / PER_MILLION_HOURS)


def _by_handbook(model: Callable[[Worksheet, object], Estimate], style: object, sheet: Worksheet) -> Estimate:
    estimate = model(sheet, style)
    sheet.note_unread()
    return estimate


def _styles(
    family: str, kind: Kind, stated: Attribute | None
) -> tuple[tuple[str, ...], tuple[str, ...], bool]:
    """The styles that the part may have; what is assumed in that; and whether the stated style holds."""
    recognised = kind.styles if family in kind.families else ()
    table = FAMILIES[family].styles
    if stated and not is_foreign(stated, table):
        style, entry = look_up("style", stated, table, family)
        # A broad rule may settle what the BOM leaves open, but not contradict it.
        if stated.basis >= kind.basis or not recognised or any(entry == table[each] for each in recognised):
            return (style,), (), True
    styles = recognised or tuple(FAMILIES[family].plausible)
    if len(styles) > 1 or all(entry == table[styles[0]] for entry in table.values()):
        return styles, (), False
    remark = (
        mark("style {style}: inferred from the BOM") if recognised else mark("style {style}: the usual one")
    )
    return styles, (tr(remark, style=term(styles[0])),), False
