"""Sections 13 and 14: relays, switches and circuit breakers."""

from safetycase.model.language import mark, tr
from safetycase.prediction.figures import exp
from safetycase.prediction.mil217f import temperatures
from safetycase.prediction.mil217f.discretes import packaged
from safetycase.prediction.mil217f.handbook import (
    Estimate,
    Families,
    Family,
    arrhenius,
    by_environment,
    named,
    pi_e,
    product,
)
from safetycase.prediction.worksheet import PARTS_COUNT, WORST, UnratableError, Worksheet

# πL = exp((S / knee)²), and the highest S tabulated
LOADS = {"resistive": (0.8, 1.0), "inductive": (0.4, 0.7), "lamp": (0.2, 0.4)}
DEFAULT_STRESS = 0.5  # Appendix A

RELAY_LAMBDA_B = 0.0059
# πF of 13.1. An application named alone takes its row of Appendix A. No row covers vital relays.
_CONSTRUCTIONS = {
    "dry circuit": {
        "long armature": 4, "dry reed": 6, "mercury-wetted": 1, "magnetic latching": 4,
        "balanced armature": 7, "solenoid": 7,
    },
    "general purpose": {"long armature": 3, "balanced armature": 5, "solenoid": 6},
    "sensitive": {
        "long armature": 5, "short armature": 5, "mercury-wetted": 2, "magnetic latching": 6,
        "meter movement": 100, "balanced armature": 10,
    },
    "polarised": {"short armature": 10, "meter movement": 100},
    "vibrating reed": {"dry reed": 6, "mercury-wetted": 1},
    "high speed": {"balanced armature": 25, "short armature": 25, "dry reed": 6},
    "magnetic latching": {"dry reed": 10, "mercury-wetted": 5, "balanced armature": 5},
    "high voltage": {"glass vacuum": 20, "ceramic vacuum": 5},
    "medium power": {
        "long armature": 3, "short armature": 3, "mercury-wetted": 1, "magnetic latching": 2,
        "mechanical latching": 3, "balanced armature": 2, "solenoid": 2,
    },
    "contactor": {"short armature": 7, "mechanical latching": 12, "balanced armature": 10, "solenoid": 5},
}  # fmt: skip
RELAYS: dict[str, float | None] = named(
    ("general purpose, general, magnetic latching, latching, contactor", 5),
    ("sensitive, thermal, thermal time delay", 10),
    ("dry reed, reed", 6),
    ("electronic time delay", 9),
    ("solid state, hybrid", None),
    *((f"{use} {built}", pi_f) for use, row in _CONSTRUCTIONS.items() for built, pi_f in row.items()),
)
RELAY_PI_C = {
    "SPST": 1.0, "DPST": 1.5, "SPDT": 1.75, "3PST": 2.0, "4PST": 2.5, "DPDT": 3.0, "3PDT": 4.25,
    "4PDT": 5.5, "6PDT": 8.0,
}  # fmt: skip
COMMERCIAL_RELAY = 2.9
RELAY_QUALITY = named(
    ("R", 0.10), ("P", 0.30), ("X", 0.45), ("U", 0.60), ("M", 1.0), ("L, non-ER, MIL-SPEC", 1.5),
    ("commercial, lower", COMMERCIAL_RELAY),
)  # fmt: skip
RELAY_PI_E = by_environment(1, 2, 15, 8, 27, 7, 9, 11, 12, 46, 0.5, 25, 66, None)
DEFAULT_CYCLING = 10.0  # per hour, Appendix A

SOLID_STATE_LAMBDA_B = 0.029  # 13.2
SOLID_STATE_QUALITY = named(("MIL-SPEC", 1.0), ("commercial, lower", 1.9))
SOLID_STATE_PI_E = by_environment(1, 3, 12, 6, 17, 12, 19, 21, 32, 23, 0.4, 12, 33, 590)

SWITCHES = {  # 14.1: λb, and whether the contacts count
    "centrifugal": (3.4, False), "DIP": (0.00012, False), "limit": (4.3, False),
    "liquid level": (2.3, False), "waveguide": (1.7, False), "pressure": (2.8, False),
    "pushbutton": (0.10, True), "reed": (0.0010, False), "rocker": (0.023, False), "rotary": (0.11, False),
    "sensitive": (0.49, False), "thermal": (0.031, False), "thumbwheel": (0.18, False),
    "toggle": (0.10, True),
}  # fmt: skip
SWITCH_CONTACTS = {
    "SPST": 1, "DPST": 2, "SPDT": 2, "3PST": 3, "4PST": 4, "DPDT": 4, "3PDT": 6, "4PDT": 8, "6PDT": 12,
}  # fmt: skip
SWITCH_QUALITY = named(("MIL-SPEC", 1.0), ("commercial, lower", 2.0))
SWITCH_PI_E = by_environment(1, 3, 18, 8, 29, 10, 18, 13, 22, 46, 0.5, 25, 67, 1200)

BREAKER_LAMBDA_B, BREAKER_AS_SWITCH = 0.34, 2.5  # 14.2. Its πE is the mechanical relay's
BREAKER_QUALITY = named(("MIL-SPEC", 1.0), ("commercial, lower", 8.4))

_COMMON_FORM = mark("the worst of the common forms")


def _pi_l(sheet: Worksheet) -> float:
    knee, highest = sheet.choose("load_type", LOADS, "resistive", PARTS_COUNT)
    stress = sheet.stress("current", min(DEFAULT_STRESS, highest))
    if stress > highest:
        raise UnratableError(
            tr("the model stops at a stress of {highest:g} for this kind of load", highest=highest)
        )
    return exp((stress / knee) ** 2)


def _pi_cyc(per_hour: float, *, commercial: bool) -> float:
    if not commercial:
        return max(per_hour / 10, 0.1)
    return max(per_hour / 10, 1.0) if per_hour <= 1000 else (per_hour / 100) ** 2


def relay(sheet: Worksheet, pi_f: float | None) -> Estimate:
    if pi_f is None:
        pi_q = sheet.quality(SOLID_STATE_QUALITY)
        return packaged(
            sheet, "13.2", lambda_b=SOLID_STATE_LAMBDA_B, pi_Q=pi_q, pi_E=pi_e(sheet, SOLID_STATE_PI_E)
        )
    hot_rated = (sheet.number("rated_ambient") or sheet.number_or("rated_temperature", 85, WORST)) >= 125
    celsius = temperatures.body(sheet, 25, 125 if hot_rated else 85)
    pi_q = sheet.quality(RELAY_QUALITY)
    return product(
        "13.1",
        lambda_b=RELAY_LAMBDA_B * arrhenius(0.17 if hot_rated else 0.19, celsius),
        pi_L=_pi_l(sheet),
        pi_C=sheet.choose("contact_form", RELAY_PI_C, "DPDT", _COMMON_FORM),
        pi_CYC=_pi_cyc(sheet.number_or("cycling_rate", DEFAULT_CYCLING), commercial=pi_q == COMMERCIAL_RELAY),
        pi_F=pi_f,
        pi_Q=pi_q,
        pi_E=pi_e(sheet, RELAY_PI_E),
    )


def switch(sheet: Worksheet, style: tuple[float, bool]) -> Estimate:
    lambda_b, contacts_count = style
    contacts = sheet.choose("contact_form", SWITCH_CONTACTS, "DPDT", _COMMON_FORM) if contacts_count else 1
    return product(
        "14.1",
        lambda_b=lambda_b,
        pi_L=_pi_l(sheet),
        pi_C=contacts**0.33,
        pi_Q=sheet.quality(SWITCH_QUALITY),
        pi_E=pi_e(sheet, SWITCH_PI_E),
    )


def breaker(sheet: Worksheet, _: None) -> Estimate:
    as_switch = sheet.number("used_as_switch")
    if as_switch is None:
        sheet.assumed.append(tr("used_as_switch true: the worst case"))
    return product(
        "14.2",
        lambda_b=BREAKER_LAMBDA_B,
        pi_C=sheet.within("poles", sheet.number_or("poles", 2), 1, 4),
        pi_U=1.0 if as_switch == 0 else BREAKER_AS_SWITCH,
        pi_Q=sheet.quality(BREAKER_QUALITY),
        pi_E=pi_e(sheet, RELAY_PI_E),
    )


FAMILIES: Families = {
    "breaker": Family(breaker, named(("magnetic, thermal, thermal-magnetic", None)), ("magnetic",)),
    "relay": Family(relay, RELAYS, ("general purpose", "sensitive")),
    "switch": Family(switch, SWITCHES, ("pushbutton", "rotary", "thumbwheel")),
}
