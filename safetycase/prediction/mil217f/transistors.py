"""Sections 6.3 to 6.5: low-frequency bipolar, field-effect and unijunction transistors."""

from functools import partial

from safetycase.model.frozen import frozen
from safetycase.model.language import mark, tr
from safetycase.prediction.figures import exp
from safetycase.prediction.mil217f.discretes import PI_E, QUALITY, packaged, pi_t
from safetycase.prediction.mil217f.handbook import Estimate, Families, Family, pi_e
from safetycase.prediction.worksheet import PARTS_COUNT, WORST, UnratableError, Worksheet


@frozen
class Application:
    pi_a: float
    default_power: float  # W rated, Appendix A
    default_stress: float
    power: bool = False


APPLICATIONS = {
    "linear": Application(1.5, 0.5, 0.5),
    "switching": Application(0.70, 0.5, 0.5),
    "power": Application(1.5, 100, 0.8, power=True),
}
BIPOLAR_LAMBDA_B, BIPOLAR_SLOPE = 0.00074, 2114  # 6.3
MOSFET_LAMBDA_B, JFET_LAMBDA_B, FET_SLOPE = 0.012, 0.0045, 1925  # 6.4
POWER_FET_PI_A = ((250, 10.0), (50, 8.0), (5, 4.0), (2, 2.0))  # from this rated power upwards, W
UNIJUNCTION_LAMBDA_B, UNIJUNCTION_SLOPE = 0.0083, 2483  # 6.5


def _rated_power(sheet: Worksheet, default: float, reason: str) -> float:
    """Without a rating, a part is taken to be rated for at least twice what it dissipates."""
    needed = 2 * (sheet.number("operating_power") or 0.0)
    if needed > default and not sheet.is_stated("rated_power"):
        sheet.doubts.append(tr("it dissipates {watts:.3g} W and has no rated_power", watts=needed / 2))
        return sheet.assume("rated_power", needed, mark("twice the dissipation"))
    return sheet.number_or("rated_power", default, reason)


def bipolar_factors(sheet: Worksheet, default_power: float, default_stress: float) -> dict[str, float]:
    rated = _rated_power(sheet, default_power, PARTS_COUNT)
    stress = sheet.within("stress", sheet.stress("voltage", default_stress), 0, 1)
    return {"pi_R": 0.43 if rated <= 0.1 else rated**0.37, "pi_S": 0.045 * exp(3.1 * stress)}


def _check_frequency(sheet: Worksheet, highest: float, other_family: str) -> None:
    if (sheet.number("operating_frequency") or 0) > highest * 1e6:
        raise UnratableError(
            tr("the model stops at {megahertz:g} MHz", megahertz=highest), f"family: {other_family}"
        )


def bipolar(sheet: Worksheet, application: Application) -> Estimate:
    _check_frequency(sheet, 200, "rf_bipolar")
    return packaged(
        sheet,
        "6.3",
        lambda_b=BIPOLAR_LAMBDA_B,
        pi_T=pi_t(sheet, BIPOLAR_SLOPE),
        pi_A=application.pi_a,
        **bipolar_factors(sheet, application.default_power, application.default_stress),
        pi_Q=sheet.quality(QUALITY),
        pi_E=pi_e(sheet, PI_E),
    )


def fet(lambda_b: float, sheet: Worksheet, application: Application) -> Estimate:
    _check_frequency(sheet, 400, "rf_fet")
    # From 2 W up the rating decides πA, whatever the application is called.
    if application.power:
        rated = max(_rated_power(sheet, POWER_FET_PI_A[0][0], WORST), POWER_FET_PI_A[-1][0])
    else:
        rated = _rated_power(sheet, application.default_power, mark("a small-signal FET"))
    return packaged(
        sheet,
        "6.4",
        lambda_b=lambda_b,
        pi_T=pi_t(sheet, FET_SLOPE),
        pi_A=next((pi_a for start, pi_a in POWER_FET_PI_A if rated >= start), application.pi_a),
        pi_Q=sheet.quality(QUALITY),
        pi_E=pi_e(sheet, PI_E),
    )


def unijunction(sheet: Worksheet, _: None) -> Estimate:
    return packaged(
        sheet,
        "6.5",
        lambda_b=UNIJUNCTION_LAMBDA_B,
        pi_T=pi_t(sheet, UNIJUNCTION_SLOPE),
        pi_Q=sheet.quality(QUALITY),
        pi_E=pi_e(sheet, PI_E),
    )


FAMILIES: Families = {
    "unijunction": Family(unijunction, {"unijunction": None}, ("unijunction",)),
    "bipolar": Family(bipolar, APPLICATIONS, tuple(APPLICATIONS)),
    "mosfet": Family(partial(fet, MOSFET_LAMBDA_B), APPLICATIONS, tuple(APPLICATIONS)),
    "jfet": Family(partial(fet, JFET_LAMBDA_B), APPLICATIONS, ("linear", "switching")),
}
