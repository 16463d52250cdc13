"""The Ukrainian industry method of 2002: a reference rate λ0, at rated load and 25 °C, times coefficients.

The method prints no tables, so the user supplies λ0, its source and the coefficients.
"""

import math
import re
from functools import cache

from safetycase.model.fields import BLANK, Text
from safetycase.model.language import mark, tr
from safetycase.model.letters import latin
from safetycase.model.parts import Attribute, Basis
from safetycase.model.problems import InputError, Location, Problem, suggest
from safetycase.prediction.mil217f import FAMILIES
from safetycase.prediction.mil217f.handbook import Estimate, named
from safetycase.prediction.mil217f.microcircuits import Die
from safetycase.prediction.worksheet import Input, Service, UnratableError, Worksheet

_MICROCIRCUIT = ("Ke", "Km", "Kn")
COEFFICIENTS = named(
    ("logic, linear, microprocessor, memory, pla", _MICROCIRCUIT),
    ("diode", ("Kp", "Kf", "Kdn", "Ks", "Ke")),
    ("bipolar", ("Kp", "Kdn", "Ks", "Ke")),
    ("mosfet, jfet", ("Kp", "Kf", "Kdn", "Ks", "Ke")),
    ("thyristor", ("Kp", "Kdn", "Ke")),
    ("resistor", ("Kr", "Km", "Kp", "Ke")),
    ("capacitor", ("Kc", "Kp", "Ke")),
    ("switch", ("Kp", "Kkk", "Ke")),
    ("fuse", ("Kt", "Ke")),
    ("transformer, inductor", ("Kt", "Kt50", "Ke")),  # Kt at the ambient over Kt at 50 °C
)
KE_ROLLING_STOCK, KE_ELSEWHERE = 2.5, 2.0  # stated for microcircuits only
_ON_ROLLING_STOCK = (
    KE_ROLLING_STOCK,
    mark("the method's value on rolling stock"),
    mark("Ke is {given:g}, and the method gives {usual:g} on rolling stock"),
)
_OFF_ROLLING_STOCK = (
    KE_ELSEWHERE,
    mark("the method's value off rolling stock"),
    mark("Ke is {given:g}, and the method gives {usual:g} off rolling stock"),
)

_CITES_HANDBOOK = re.compile(r"MIL\W*HDBK|\b217\W?[A-F]\b|MIL\W*217", re.IGNORECASE)
_WHY_NOT = "its base rates are minimum values that its own factors raise, while λ0 holds at rated load"


@cache
def _handbook_base_rates(family: str) -> frozenset[float]:
    """Each style's λb; for a microcircuit, each band's C1."""
    models, found = FAMILIES[family], set()
    one_device = {"channels": Attribute(1, Location(""), Basis.INFERRED)}
    for style in models.styles.values():
        if isinstance(die := getattr(style, "die", style), Die):
            found |= {c1 for _, (c1, _) in die.bands}
        else:
            found.add(
                models.model(Worksheet(family, one_device, Service(1, "GB", 25, None)), style).factors[
                    "lambda_b"
                ]
            )
    return frozenset(found)


def _refuse(attribute: Attribute, what: str, remedy: str) -> InputError:
    return InputError([Problem(attribute.location, what, remedy)])


def _reference_rate(sheet: Worksheet) -> float:
    """Per 1e6 hours."""
    stated, source = sheet.attributes["lambda0"], sheet.attributes.get("source")
    rate = (sheet.number("lambda0") or 0.0) * 1e6
    remedy = "take λ0 from a source that gives it at rated load, or remove it to use the handbook's own model"
    if sheet.family not in COEFFICIENTS:
        raise _refuse(
            stated, f"the national method has no formula for the family {sheet.family}", "give 'rate'"
        )
    if not source or not isinstance(source.value, Text):
        raise _refuse(stated, "lambda0 needs its source", "add 'source' beside it")
    if _CITES_HANDBOOK.search(f"{source.value.en} {source.value.uk}"):
        raise _refuse(stated, f"MIL-HDBK-217 cannot be the source of lambda0: {_WHY_NOT}", remedy)
    if any(math.isclose(rate, base, rel_tol=1e-3) for base in _handbook_base_rates(sheet.family)):
        what = f"lambda0 equals a MIL-HDBK-217F base rate of the family {sheet.family}, and {_WHY_NOT}"
        raise _refuse(stated, what, f"{remedy}; if that is chance, state the product as 'rate'")
    return rate


def national(sheet: Worksheet) -> Estimate:
    factors = {"lambda_0": _reference_rate(sheet)}
    needed = COEFFICIENTS[sheet.family]
    given: dict[str, float] = {}
    if (stated := sheet.attributes.get("coefficients")) and isinstance(stated.value, tuple):
        for name, value in stated.value:
            key = next((each for each in needed if each.lower() == latin(name.lower())), None)
            if key is None:
                raise _refuse(stated, f"a {sheet.family} has no coefficient '{name}'", suggest(name, needed))
            if key in given:
                raise _refuse(stated, f"{key} is given twice", "keep one of them")
            given[key] = value
        sheet.inputs["coefficients"] = Input(", ".join(given), stated.location)
    if needed is _MICROCIRCUIT:
        mobile = sheet.service.environment not in ("GB", "GF")
        usual, reason, doubt = _ON_ROLLING_STOCK if mobile else _OFF_ROLLING_STOCK
        if "Ke" not in given:
            given["Ke"] = sheet.assume("Ke", usual, reason)
        elif given["Ke"] < usual:
            sheet.doubts.append(tr(doubt, given=given["Ke"], usual=usual))
    sheet.assumed.append(
        tr("the coefficients are those of its worst conditions: the ambient does not change them")
    )
    if missing := [name for name in needed if name not in given]:
        blanks = ", ".join(f"{name}: {given.get(name, BLANK)}" for name in needed)
        raise UnratableError(
            tr("the national method needs {coefficients}", coefficients=", ".join(missing)),
            f"coefficients: {{{blanks}}}",
        )
    factors |= {name: given[name] for name in needed}
    rate = math.prod(1 / value if name == "Kt50" else value for name, value in factors.items())
    return Estimate("", " · ".join(factors).replace("· Kt50", "/ Kt50"), factors, rate)
