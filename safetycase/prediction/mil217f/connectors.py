"""Section 15: connectors and sockets. A connector is charged with the rate of a whole mated pair."""

import math

from safetycase.prediction.figures import exp
from safetycase.prediction.mil217f import temperatures
from safetycase.prediction.mil217f.handbook import (
    Estimate,
    Families,
    Family,
    arrhenius,
    band,
    by_environment,
    named,
    pi_e,
    product,
)
from safetycase.prediction.worksheet import Worksheet

STYLES = named(
    ("circular", 0.0010),
    ("card edge, PCB", 0.040),
    ("hexagonal", 0.15),
    ("rack and panel", 0.021),
    ("rectangular, header", 0.046),
    ("RF coaxial, coaxial", 0.00041),
    ("telephone", 0.0075),
    ("power", 0.0070),
    ("triaxial", 0.0036),
)
HEATING = {  # by contact gauge: ΔT = g · amps ** 1.85
    "32": 3.256, "30": 2.856, "28": 2.286, "24": 1.345, "22": 0.989, "20": 0.640, "18": 0.429,
    "16": 0.274, "12": 0.100,
}  # fmt: skip
PI_K = ((0.05e-3, 1.0), (0.5e-3, 1.5), (5e-3, 2.0), (50e-3, 3.0), (math.inf, 4.0))  # by matings per hour
ACTIVATION_ENERGY = 0.14
QUALITY = named(("MIL-SPEC", 1.0), ("commercial, lower", 2.0))
PI_E = by_environment(1, 1, 8, 5, 13, 3, 5, 8, 12, 19, 0.5, 10, 27, 490)

SOCKETS = named(
    ("IC, DIP, SIP, chip carrier, PGA", 0.00064),
    ("relay", 0.037),
    ("transistor", 0.0051),
    ("tube, CRT", 0.011),
)
SOCKET_QUALITY = named(("MIL-SPEC", 0.3), ("commercial, lower", 1.0))
SOCKET_PI_E = by_environment(1, 3, 14, 6, 18, 8, 12, 11, 13, 25, 0.5, 14, 36, 650)
DEFAULT_SOCKET_PINS = 40  # Appendix A
COAXIAL_RISE = 5.0  # °C under load, from one transcription. At high power, state 50 as `temperature_rise`


def connector(sheet: Worksheet, lambda_b: float) -> Estimate:
    amps = sheet.number("operating_current")
    rise = sheet.choose("contact_gauge", HEATING, "32") * amps**1.85 if amps else 0.0
    if amps and lambda_b == STYLES["coaxial"]:
        rise = max(rise, COAXIAL_RISE)
    return product(
        "15.1",
        lambda_b=lambda_b,
        pi_T=arrhenius(ACTIVATION_ENERGY, temperatures.body(sheet, 20, 250, rise=rise)),
        pi_K=band(PI_K, sheet.number_or("cycling_rate", PI_K[0][0])),
        pi_Q=sheet.quality(QUALITY),
        pi_E=pi_e(sheet, PI_E),
    )


def socket(sheet: Worksheet, lambda_b: float) -> Estimate:
    pins = sheet.within("pins", sheet.number_or("pins", DEFAULT_SOCKET_PINS), 1, 180)
    return product(
        "15.2",
        lambda_b=lambda_b,
        pi_P=exp(((pins - 1) / 10) ** 0.39),
        pi_Q=sheet.quality(SOCKET_QUALITY),
        pi_E=pi_e(sheet, SOCKET_PI_E),
    )


FAMILIES: Families = {
    "connector": Family(connector, STYLES, ("rectangular", "card edge")),
    "socket": Family(socket, SOCKETS, ("IC", "relay")),
}
