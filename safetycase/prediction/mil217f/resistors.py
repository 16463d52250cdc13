"""Section 9.1: resistors and thermistors."""

from safetycase.model import markings
from safetycase.model.frozen import frozen
from safetycase.model.language import mark, tr
from safetycase.prediction.figures import exp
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

_FORM_1, _FORM_2 = (0.71, 1.1), (0.54, 2.04)  # πS = a · exp(b · S)


@frozen
class Style:
    lambda_b: float
    activation_energy: float
    stress_form: tuple[float, float] | None
    default_power: float = 0.5  # W dissipated, Appendix A


_THERMISTOR = Style(0.0019, 0.0, None)
STYLES = named(
    ("RC, RCR, composition, carbon composition", Style(0.0017, 0.20, _FORM_2)),
    ("RL, RLR, RN, RNR, RNC, RNN, film, metal film, carbon film", Style(0.0037, 0.08, _FORM_1)),
    ("RM, chip film, film chip, chip, thick film, thin film", Style(0.0037, 0.08, _FORM_1)),
    ("RD, power film", Style(0.0037, 0.0, _FORM_1, 8)),
    ("RZ, network, film network, array", Style(0.0019, 0.20, None)),
    ("RB, RBR, accurate wirewound, precision wirewound", Style(0.0024, 0.08, _FORM_1)),
    ("RW, RWR, wirewound, power wirewound", Style(0.0024, 0.08, _FORM_2, 8)),
    ("RE, RER, chassis wirewound", Style(0.0024, 0.08, _FORM_2, 40)),
    ("RTH, thermistor", _THERMISTOR),
    ("RT, RTR, RR, RP, wirewound trimmer", Style(0.0024, 0.08, _FORM_1)),
    ("RA, RK, variable wirewound", Style(0.0024, 0.20, _FORM_1)),
    ("RJ, RJR, RV, trimmer", Style(0.0037, 0.08, _FORM_1)),
    ("RQ, RVC, potentiometer, variable", Style(0.0037, 0.20, _FORM_1)),
)
QUALITY = named(
    ("S", 0.03), ("R", 0.1), ("P", 0.3), ("M", 1.0), ("non-ER, MIL-SPEC", 3.0), ("commercial, lower", 10.0)
)
PI_E = by_environment(1, 4, 16, 12, 42, 18, 23, 31, 43, 63, 0.5, 37, 87, 1728)
DEFAULT_STRESS = 0.5  # Appendix A


def _is_driven(sheet: Worksheet) -> bool:
    return sheet.is_stated("operating_voltage") or sheet.is_stated("operating_current")


def dissipation(sheet: Worksheet) -> float | None:
    return sheet.dissipation(sheet.marking(markings.resistance) if _is_driven(sheet) else None)


def _load(sheet: Worksheet, style: Style) -> tuple[float, float]:
    """The power dissipated, and its ratio to the rating."""
    power = dissipation(sheet)
    stress = sheet.stress("power", DEFAULT_STRESS)
    usual_rating = style.default_power / DEFAULT_STRESS
    if power is None:
        if _is_driven(sheet):
            sheet.doubts.append(
                tr("its resistance could not be read, so its voltage or current gives no dissipation")
            )
        rated = sheet.number_or(
            "rated_power", usual_rating, mark("implied by the handbook's parts-count default")
        )
        return sheet.derive("operating_power", stress * rated), stress
    if power > usual_rating and not sheet.is_stated("rated_power"):
        sheet.doubts.append(tr("it dissipates {watts:.3g} W and has no rated_power", watts=power))
    return power, stress


def resistor(sheet: Worksheet, style: Style) -> Estimate:
    power, stress = _load(sheet, style)
    pi_s = 1.0
    if style.stress_form:
        scale, slope = style.stress_form
        pi_s = scale * exp(slope * sheet.within("stress", stress, 0.1, 0.9))
    return product(
        "9.1",
        lambda_b=style.lambda_b,
        pi_T=arrhenius(style.activation_energy, temperatures.body(sheet, 20, 150)),
        pi_P=sheet.within("operating_power", power, 0.001, 150) ** 0.39,
        pi_S=pi_s,
        pi_Q=sheet.quality(QUALITY),
        pi_E=pi_e(sheet, PI_E),
    )


FAMILIES: Families = {
    "resistor": Family(resistor, STYLES, ("RM", "RC")),
    "thermistor": Family(resistor, named(("RTH, NTC, PTC", _THERMISTOR)), ("RTH",)),
}
