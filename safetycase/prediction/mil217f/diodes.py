"""Sections 6.1 and 6.10: low-frequency diodes and thyristors."""

from safetycase.model.fields import BLANK
from safetycase.model.frozen import frozen
from safetycase.model.language import tr
from safetycase.prediction.mil217f.discretes import PI_E, QUALITY, packaged, pi_t
from safetycase.prediction.mil217f.handbook import Estimate, Families, Family, named, pi_e
from safetycase.prediction.worksheet import UnratableError, Worksheet


@frozen
class Style:
    lambda_b: float
    slope: float
    stressed: bool


STYLES = named(
    ("general, general purpose, signal", Style(0.0038, 3091, True)),
    ("switching", Style(0.0010, 3091, True)),
    ("fast recovery, fast-recovery rectifier", Style(0.025, 3091, True)),
    ("rectifier, power rectifier, schottky", Style(0.0030, 3091, True)),
    ("stack, high-voltage stack", Style(0.0050, 3091, True)),  # for each junction
    ("suppressor, transient suppressor, TVS, varistor", Style(0.0013, 3091, False)),
    ("current regulator", Style(0.0034, 1925, False)),
    ("zener, voltage regulator, voltage reference, reference, avalanche", Style(0.0020, 1925, False)),
)
PI_C = named(("bonded, metallurgically bonded", 1.0), ("unbonded, non-bonded, spring, spring-loaded", 2.0))
DEFAULT_STRESS = 0.7  # Appendix A

THYRISTOR_LAMBDA_B, THYRISTOR_SLOPE = 0.0022, 3082
THYRISTOR_DEFAULT_AMPS = 1.0  # Appendix A


def _stress(sheet: Worksheet) -> float:
    return sheet.within("stress", sheet.stress("voltage", DEFAULT_STRESS), 0, 1)


def diode(sheet: Worksheet, style: Style) -> Estimate:
    pi_s = 1.0
    if style is STYLES["zener"]:
        sheet.dissipation()  # it conducts at its operating voltage, where other diodes block
    if style is STYLES["stack"] and not sheet.is_stated("channels"):
        raise UnratableError(tr("a stack is rated by its junctions"), f"channels: {BLANK}")
    if style.stressed:
        stress = _stress(sheet)
        pi_s = 0.054 if stress <= 0.3 else max(stress**2.43, 0.054)
    return packaged(
        sheet,
        "6.1",
        lambda_b=style.lambda_b,
        pi_T=pi_t(sheet, style.slope),
        pi_S=pi_s,
        pi_C=sheet.choose("contact", PI_C, "unbonded"),
        pi_Q=sheet.quality(QUALITY),
        pi_E=pi_e(sheet, PI_E),
    )


def thyristor(sheet: Worksheet, _: None) -> Estimate:
    stress = _stress(sheet)
    return packaged(
        sheet,
        "6.10",
        lambda_b=THYRISTOR_LAMBDA_B,
        pi_T=pi_t(sheet, THYRISTOR_SLOPE),
        pi_R=sheet.number_or("rated_current", THYRISTOR_DEFAULT_AMPS) ** 0.40,
        pi_S=0.10 if stress <= 0.3 else stress**1.9,
        pi_Q=sheet.quality(QUALITY),
        pi_E=pi_e(sheet, PI_E),
    )


FAMILIES: Families = {
    "diode": Family(diode, STYLES, ("general", "zener", "suppressor", "fast recovery")),
    "thyristor": Family(thyristor, named(("SCR, triac", None)), ("SCR",)),
}
