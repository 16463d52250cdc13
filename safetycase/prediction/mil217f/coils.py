"""Section 11: transformers and coils."""

from functools import partial

from safetycase.prediction.mil217f import temperatures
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
from safetycase.prediction.worksheet import Worksheet

TRANSFORMERS = named(  # 11.1
    ("flyback", 0.0054),
    ("audio", 0.014),
    ("pulse, low-power pulse", 0.022),
    ("power, high-power pulse", 0.049),
    ("RF", 0.13),
)
TRANSFORMER_QUALITY = named(("MIL-SPEC", 1.0), ("commercial, lower", 3.0))
COILS = named(("fixed, choke, ferrite, bead", 0.000030), ("variable", 0.000050))  # 11.2
COIL_QUALITY = {"S": 0.03, "R": 0.1, "P": 0.3, "M": 1.0} | TRANSFORMER_QUALITY
ACTIVATION_ENERGY = 0.11
HOT_SPOT = 1.1  # 11.3: times the mean temperature rise
POUND = 0.45359237  # kg
PI_E = by_environment(1, 6, 12, 5, 16, 6, 8, 7, 9, 24, 0.5, 13, 34, 610)


def winding(section: str, quality: dict[str, float], sheet: Worksheet, lambda_b: float) -> Estimate:
    loss, weight = sheet.number("operating_power"), sheet.number("winding_weight")
    rise = 11.5 * loss / (weight / POUND) ** 0.6766 if loss and weight else 0.0  # 11.3
    return product(
        section,
        lambda_b=lambda_b,
        pi_T=arrhenius(ACTIVATION_ENERGY, temperatures.body(sheet, 20, 190, rise=rise, hot_spot=HOT_SPOT)),
        pi_Q=sheet.quality(quality),
        pi_E=pi_e(sheet, PI_E),
    )


FAMILIES: Families = {
    "transformer": Family(partial(winding, "11.1", TRANSFORMER_QUALITY), TRANSFORMERS, ("power", "RF")),
    "inductor": Family(partial(winding, "11.2", COIL_QUALITY), COILS, ("fixed",)),
}
