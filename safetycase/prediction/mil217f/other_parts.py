"""Sections 19.1 and 22.1: quartz crystals and fuses."""

from safetycase.model import markings
from safetycase.prediction.mil217f.handbook import (
    Estimate,
    Families,
    Family,
    by_environment,
    named,
    pi_e,
    product,
)
from safetycase.prediction.worksheet import PARTS_COUNT, Worksheet

CRYSTAL_LAMBDA_B = 0.013  # 19.1: times MHz ** 0.23
CRYSTAL_QUALITY = named(("MIL-SPEC", 1.0), ("commercial, lower", 2.1))
CRYSTAL_PI_E = by_environment(1, 3, 10, 6, 16, 12, 17, 22, 28, 23, 0.5, 13, 32, 500)
DEFAULT_MEGAHERTZ = 50.0  # Appendix A

FUSE_LAMBDA_B = 0.010  # 22.1: fatigue and corrosion, not blowing on overload
FUSE_PI_E = by_environment(1, 2, 8, 5, 11, 9, 12, 15, 18, 16, 0.9, 10, 21, 230)


def crystal(sheet: Worksheet, _: None) -> Estimate:
    hertz = sheet.marking(markings.frequency)
    if not hertz:
        sheet.assumed.append(f"value {DEFAULT_MEGAHERTZ:g} MHz: {PARTS_COUNT}")
    megahertz = sheet.within("megahertz", hertz / 1e6 if hertz else DEFAULT_MEGAHERTZ, 0.5, 105)
    return product(
        "19.1",
        lambda_b=CRYSTAL_LAMBDA_B * megahertz**0.23,
        pi_Q=sheet.quality(CRYSTAL_QUALITY),
        pi_E=pi_e(sheet, CRYSTAL_PI_E),
    )


def fuse(sheet: Worksheet, _: None) -> Estimate:
    return product("22.1", lambda_b=FUSE_LAMBDA_B, pi_E=pi_e(sheet, FUSE_PI_E))


FAMILIES: Families = {
    "crystal": Family(crystal, {"quartz": None}, ("quartz",)),
    "fuse": Family(fuse, {"fuse": None}, ("fuse",)),
}
