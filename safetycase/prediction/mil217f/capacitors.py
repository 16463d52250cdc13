"""Section 10.1: capacitors."""

import math

from safetycase.model import markings
from safetycase.model.frozen import frozen
from safetycase.model.language import tr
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
from safetycase.prediction.worksheet import WORST, Worksheet


@frozen
class Style:
    lambda_b: float
    activation_energy: float
    capacitance_exponent: float
    knee: float  # πV = (S / knee) ** stress_exponent + 1
    stress_exponent: float
    default_microfarads: float  # Appendix A
    solid_tantalum: bool = False


STYLES = named(
    ("CP, CA, CZ, CZR, CH, paper, feed-through", Style(0.00037, 0.15, 0.09, 0.6, 5, 3)),
    ("CQ, CQR, CHR, CFR, CRH, film, plastic, plastic film", Style(0.00051, 0.15, 0.09, 0.6, 5, 3)),
    ("CM, CMR, CB, mica", Style(0.00076, 0.35, 0.09, 0.6, 10, 0.003)),
    ("CY, CYR, glass", Style(0.00076, 0.35, 0.09, 0.6, 10, 2)),
    ("CK, CKR, CC, CCR, leaded ceramic, ceramic disc", Style(0.00099, 0.35, 0.09, 0.6, 3, 2)),
    # A plain "ceramic" or "tantalum" takes the worse of its two rows.
    ("CDR, ceramic chip, chip ceramic, MLCC, ceramic", Style(0.0020, 0.35, 0.09, 0.6, 3, 2)),
    ("CSR, solid tantalum, tantalum", Style(0.00040, 0.15, 0.23, 0.6, 17, 150, solid_tantalum=True)),
    ("CWR, tantalum chip, chip tantalum", Style(0.00005, 0.15, 0.23, 0.6, 17, 50, solid_tantalum=True)),
    ("CL, CLR, CRL, wet tantalum", Style(0.00040, 0.15, 0.23, 0.6, 17, 1000)),
    (
        "CU, CUR, CE, aluminium electrolytic, aluminum electrolytic, aluminium, aluminum, electrolytic",
        Style(0.00012, 0.35, 0.23, 0.6, 5, 6000),
    ),
    ("CV, ceramic trimmer", Style(0.0079, 0.15, 0.09, 0.5, 3, 60e-6)),
    ("PC, piston trimmer", Style(0.0060, 0.35, 0.09, 0.5, 3, 60e-6)),
    ("CT, air trimmer", Style(0.0000072, 0.35, 0.09, 0.5, 3, 60e-6)),
    ("CG, vacuum", Style(0.0060, 0.15, 0.09, 0.5, 3, 60e-6)),
)
PI_SR = ((0.1, 3.3), (0.2, 2.7), (0.4, 2.0), (0.6, 1.3), (0.8, 1.0), (math.inf, 0.66))  # by ohms per volt
QUALITY = named(
    ("D", 0.001), ("C", 0.01), ("S, B", 0.03), ("R", 0.1), ("P", 0.3), ("M", 1.0), ("L", 1.5),
    ("non-ER, MIL-SPEC", 3.0), ("commercial, lower", 10.0),
)  # fmt: skip
PI_E = by_environment(1, 10, 20, 7, 15, 12, 15, 25, 30, 40, 0.5, 20, 50, 570)
DEFAULT_STRESS = 0.4  # Appendix A


def capacitor(sheet: Worksheet, style: Style) -> Estimate:
    farads = sheet.marking(markings.capacitance)
    microfarads = farads * 1e6 if farads else style.default_microfarads
    if not farads:
        sheet.assumed.append(
            tr("value {microfarads:g} µF: the handbook's parts-count default", microfarads=microfarads)
        )
        sheet.doubts.append(tr("no capacitance could be read from its value"))
    stress = sheet.within("stress", sheet.stress("voltage", DEFAULT_STRESS), 0, 1)
    return product(
        "10.1",
        lambda_b=style.lambda_b,
        pi_T=arrhenius(style.activation_energy, temperatures.body(sheet, 20, 150)),
        pi_C=microfarads**style.capacitance_exponent,
        pi_V=(stress / style.knee) ** style.stress_exponent + 1,
        pi_SR=band(PI_SR, sheet.number_or("ohms_per_volt", 0, WORST)) if style.solid_tantalum else 1.0,
        pi_Q=sheet.quality(QUALITY),
        pi_E=pi_e(sheet, PI_E),
    )


FAMILIES: Families = {"capacitor": Family(capacitor, STYLES, ("CDR", "CSR", "CU", "CQ"))}
