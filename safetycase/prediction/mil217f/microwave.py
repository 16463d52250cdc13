"""Sections 6.2 and 6.6 to 6.9: high-frequency diodes and transistors."""

import math

from safetycase.model.frozen import frozen
from safetycase.model.language import mark, tr
from safetycase.prediction.figures import exp
from safetycase.prediction.mil217f.discretes import junction, packaged, pi_t
from safetycase.prediction.mil217f.handbook import (
    Estimate,
    Families,
    Family,
    by_environment,
    named,
    pi_e,
    temperature_factor,
)
from safetycase.prediction.mil217f.transistors import BIPOLAR_SLOPE, FET_SLOPE, bipolar_factors
from safetycase.prediction.worksheet import PARTS_COUNT, UnratableError, Worksheet

PI_E = by_environment(1, 2, 5, 4, 11, 4, 5, 7, 12, 16, 0.5, 9, 24, 250)  # 6.2, 6.6, 6.7, 6.9
GAAS_PI_E = {**PI_E, "MF": 7.5}  # 6.8. One transcription of three has 9.0
# Where the handbook has no row for plastic, "lower" is its worst.
QUALITY = named(("JANTXV", 0.5), ("JANTX", 1.0), ("JAN", 2.0), ("lower, commercial", 5.0))
DIODE_QUALITY = named(
    ("JANTXV", 0.5), ("JANTX", 1.0), ("JAN", 5.0), ("lower", 25.0), ("plastic, commercial", 50.0)
)
SCHOTTKY_QUALITY = named(("JANTXV", 0.5), ("JANTX", 1.0), ("JAN", 1.8), ("lower, commercial", 2.5))
PI_M = {"input and output": 1.0, "input": 2.0, "none": 4.0}


@frozen
class Diode:
    lambda_b: float
    slope: float = 2100
    pi_a: float = 1.0
    pin: bool = False
    schottky: bool = False


DIODES = named(  # 6.2
    ("IMPATT", Diode(0.22, 5260)),
    ("gunn, bulk effect", Diode(0.18)),
    ("tunnel, back, mixer, detector", Diode(0.0023)),
    ("PIN", Diode(0.0081, pin=True)),
    ("schottky, point contact", Diode(0.027, schottky=True)),
    ("varactor, multiplier varactor", Diode(0.0025, pi_a=2.5)),
    ("voltage control varactor", Diode(0.0025, pi_a=0.5)),
    ("step recovery", Diode(0.0025)),
)
LOW_NOISE_LAMBDA_B = 0.18  # 6.6
METALLISATION = named(("gold", (2903, 0.10, 2.0)), ("aluminium, aluminum", (5794, 0.38, 7.55)))  # 6.7
GAAS_SLOPE, GAAS_LOW_POWER_LAMBDA_B = 4485, 0.052  # 6.8
SILICON_FETS = {"mosfet": 0.060, "jfet": 0.023}  # 6.9


def diode(sheet: Worksheet, style: Diode) -> Estimate:
    _gigahertz(sheet, None, 0, 35)
    pi_r = 1.0
    if style.pin:
        watts = sheet.within("rated_power", sheet.number_or("rated_power", 1000), 0, 3000)
        pi_r = 0.5 if watts <= 10 else 0.326 * math.log(watts) - 0.25
    return packaged(
        sheet,
        "6.2",
        lambda_b=style.lambda_b,
        pi_T=pi_t(sheet, style.slope),
        pi_A=style.pi_a,
        pi_R=pi_r,
        pi_Q=sheet.quality(SCHOTTKY_QUALITY if style.schottky else DIODE_QUALITY),
        pi_E=pi_e(sheet, PI_E),
    )


def _gigahertz(sheet: Worksheet, default: float | None, low: float, high: float) -> float:
    """Without a default, the frequency is only checked against the model's range."""
    hertz = sheet.number("operating_frequency")
    if hertz is None and default:
        sheet.assumed.append(
            tr("operating_frequency {gigahertz:g} GHz: the handbook's parts-count default", gigahertz=default)
        )
    return sheet.within("gigahertz", hertz / 1e9 if hertz else default or low, low, high)


def _is_pulsed(sheet: Worksheet) -> bool:
    return sheet.number_or("duty_cycle", 1, mark("continuous, the worst case")) < 1


def bipolar(sheet: Worksheet, power: bool) -> Estimate:
    if power or (sheet.number("output_power") or 0) >= 1:
        return _power_bipolar(sheet)
    _gigahertz(sheet, None, 0, math.inf)
    factors = bipolar_factors(sheet, 0.5, 0.7)
    if (sheet.number("rated_power") or 0) >= 1:
        sheet.doubts.append(tr("the low-noise model holds below a rated_power of 1 W"))
    return packaged(
        sheet,
        "6.6",
        lambda_b=LOW_NOISE_LAMBDA_B,
        pi_T=pi_t(sheet, BIPOLAR_SLOPE),
        **factors,
        pi_Q=sheet.quality(QUALITY),
        pi_E=pi_e(sheet, PI_E),
    )


def _power_bipolar(sheet: Worksheet) -> Estimate:
    slope, low_stress_m, m_slope = sheet.choose("metallisation", METALLISATION, "aluminium")
    stress = sheet.within("stress", sheet.stress("voltage", 0.45), 0, 0.55)
    watts = sheet.within("output_power", sheet.number_or("output_power", 100), 1, 600)
    celsius = junction(sheet, 100, 200)
    if not sheet.is_stated("operating_temperature") and not sheet.is_stated("operating_power"):
        celsius = sheet.assume("operating_temperature", max(celsius, 130), PARTS_COUNT)
    # The pulsed formula stops at a duty of 30 %; above that the part counts as continuous.
    duty = (sheet.number("duty_cycle") or 0.0) * 100 if _is_pulsed(sheet) else 100
    return packaged(
        sheet,
        "6.7",
        lambda_b=0.032 * exp(0.354 * _gigahertz(sheet, 1, 0, 5) + 0.00558 * watts),
        pi_T=max(low_stress_m, m_slope * (stress - 0.35)) * temperature_factor(slope, celsius, 373),
        pi_A=0.06 * max(duty, 1) + 0.40 if duty <= 30 else 7.6,
        pi_M=sheet.choose("matching", PI_M, "none"),
        pi_Q=sheet.quality(QUALITY),
        pi_E=pi_e(sheet, PI_E),
    )


def gaas_fet(sheet: Worksheet, power: bool) -> Estimate:
    watts = sheet.number_or("output_power", 1) if power else sheet.number("output_power") or 0.0
    if watts < 0.1:
        _gigahertz(sheet, None, 0, 10)
        lambda_b, pi_a = GAAS_LOW_POWER_LAMBDA_B, 1.0
    elif watts > 6:
        raise UnratableError(tr("the model stops at an output of 6 W"))
    else:
        lambda_b = 0.0093 * exp(0.429 * _gigahertz(sheet, 5, 4, 10) + 0.486 * watts)
        pi_a = 1.0 if _is_pulsed(sheet) else 4.0
    if sheet.service.environment == "MF":
        sheet.assumed.append(tr("pi_E 7.5: two transcriptions of 6.8 against one that has 9.0"))
    return packaged(
        sheet,
        "6.8",
        lambda_b=lambda_b,
        pi_T=pi_t(sheet, GAAS_SLOPE),
        pi_A=pi_a,
        pi_M=sheet.choose("matching", PI_M, "none"),
        pi_Q=sheet.quality(QUALITY),
        pi_E=pi_e(sheet, GAAS_PI_E),
    )


def silicon_fet(sheet: Worksheet, lambda_b: float) -> Estimate:
    if max(sheet.number("operating_power") or 0, sheet.number("output_power") or 0) > 0.3:
        raise UnratableError(tr("the model stops at 0.3 W"))
    _gigahertz(sheet, None, 0, math.inf)
    sheet.within("rated_power", sheet.number("rated_power") or 0, 0, 0.3)
    return packaged(
        sheet,
        "6.9",
        lambda_b=lambda_b,
        pi_T=pi_t(sheet, FET_SLOPE),
        pi_Q=sheet.quality(QUALITY),
        pi_E=pi_e(sheet, PI_E),
    )


_POWER_CLASSES = named(("low noise, low power", False), ("power", True))
FAMILIES: Families = {
    "rf_diode": Family(diode, DIODES, ("schottky", "PIN", "varactor")),
    "rf_bipolar": Family(bipolar, _POWER_CLASSES, ("low noise", "power")),
    "gaas_fet": Family(gaas_fet, _POWER_CLASSES, ("low noise", "power")),
    "rf_fet": Family(silicon_fet, SILICON_FETS, tuple(SILICON_FETS)),
}
