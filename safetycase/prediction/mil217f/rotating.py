"""Section 12: motors under 1 hp, synchros and resolvers."""

import math

from safetycase.model.language import tr
from safetycase.prediction.figures import exp
from safetycase.prediction.mil217f import temperatures
from safetycase.prediction.mil217f.handbook import (
    KELVIN,
    Estimate,
    Families,
    Family,
    band,
    by_environment,
    named,
    pi_e,
    product,
)
from safetycase.prediction.worksheet import PARTS_COUNT, UnratableError, Worksheet

MOTORS = named(  # 12.1: A for the bearings, B for the windings
    ("general, general purpose", (1.9, 1.1)), ("sensor", (0.48, 0.29)),
    ("servo", (2.4, 1.7)), ("stepper", (11.0, 5.4)),
)  # fmt: skip
# By design life over characteristic life. The handbook has no row between 0.9 and 1.0.
WEAR = tuple(
    zip(
        (*(n / 10 for n in range(1, 10)), math.inf),
        (0.13, 0.15, 0.23, 0.31, 0.41, 0.51, 0.61, 0.68, 0.76, 1.0),
        strict=True,
    )
)
DEFAULT_LIFE = 87_600.0  # hours, Appendix A
HORSEPOWER = 746.0  # W

PI_S = {"synchro": (2.0, 1.5, 1.0), "resolver": (3.0, 2.25, 1.5)}  # 12.2, by size: under 10, under 18, larger
PI_N = ((2, 1.4), (3, 2.5), (4, 3.2))  # by brushes
FRAME_RISE = 40.0
PI_E = by_environment(1, 2, 12, 7, 18, 4, 6, 16, 25, 26, 0.5, 14, 36, 680)


def motor(sheet: Worksheet, style: tuple[float, float]) -> Estimate:
    if (sheet.number("rated_power") or 0) >= HORSEPOWER:
        raise UnratableError(tr("the model holds for motors under 1 hp"))
    # Bearings last less in the cold, so a low temperature is not raised to the table's start.
    kelvin = temperatures.body(sheet, -math.inf, 140) + KELVIN
    bearing = 1 / (10 ** (2.534 - 2357 / kelvin) + 1 / (10 ** (20 - 4500 / kelvin) + 300))
    winding = 10 ** (2357 / kelvin - 1.83)
    life = sheet.service.life or sheet.assume("design life in hours", DEFAULT_LIFE, PARTS_COUNT)
    a, b = style
    factors = {
        "lambda_1": band(WEAR, life / bearing), "A": a, "alpha_B": bearing,
        "lambda_2": band(WEAR, life / winding), "B": b, "alpha_W": winding,
    }  # fmt: skip
    rate = 1e6 * (factors["lambda_1"] / (a * bearing) + factors["lambda_2"] / (b * winding))
    return Estimate("12.1", "10⁶ · (lambda_1 / (A · alpha_B) + lambda_2 / (B · alpha_W))", factors, rate)


def synchro(sheet: Worksheet, by_size: tuple[float, float, float]) -> Estimate:
    known = any(map(sheet.is_stated, ("operating_temperature", "temperature_rise")))
    if not known:
        sheet.assumed.append(tr("the frame is {rise:g} °C above the ambient (12.2)", rise=FRAME_RISE))
    frame = temperatures.body(sheet, 30, 135, rise=0 if known else FRAME_RISE)
    size, brushes = sheet.number_or("frame_size", 10), sheet.number_or("brushes", 3)
    if brushes > PI_N[-1][0]:
        raise UnratableError(tr("the model stops at {brushes} brushes", brushes=PI_N[-1][0]))
    return product(
        "12.2",
        lambda_b=0.00535 * exp(((frame + KELVIN) / 334) ** 8.5),
        pi_S=by_size[(size >= 10) + (size >= 18)],
        pi_N=band(PI_N, brushes),
        pi_E=pi_e(sheet, PI_E),
    )


FAMILIES: Families = {
    "motor": Family(motor, MOTORS, ("general",)),
    **{name: Family(synchro, {name: sizes}, (name,)) for name, sizes in PI_S.items()},
}
