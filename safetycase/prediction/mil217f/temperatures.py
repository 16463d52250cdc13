"""The temperature that a model asks for, from the ambient and the dissipation (5.11, 6.14, Appendix A)."""

from safetycase.model.fields import ENVIRONMENTS
from safetycase.prediction.worksheet import PARTS_COUNT, Worksheet

# Appendix A. One transcription, which reproduces the printed rows.
DEFAULT_AMBIENT = dict(
    zip(ENVIRONMENTS, (30, 40, 45, 40, 45, 55, 55, 70, 70, 55, 30, 45, 55, 40), strict=True)
)
# In every environment the default case (5.11) and junction (Appendix A) lie this far above that ambient.
CASE_RISE = 5.0
JUNCTION_RISE = 20.0

_NAME = "operating_temperature"


def _stated(sheet: Worksheet) -> float | None:
    stated = sheet.number(_NAME)
    if stated is not None and stated < sheet.service.ambient:
        sheet.doubts.append(f"{_NAME} {stated:g} °C is below the ambient, {sheet.service.ambient:g} °C")
    return stated


def junction(sheet: Worksheet, default_resistance: float, source: str) -> float:
    """Tj = Tcase + θJC · P. With an assumed θJC it is never below the parts-count junction."""
    ambient = sheet.service.ambient
    celsius = _stated(sheet)
    if celsius is None:
        power = sheet.number("operating_power")
        if power is None:
            reason = f"the ambient plus {JUNCTION_RISE:g} °C, {PARTS_COUNT}"
            celsius = sheet.assume(_NAME, ambient + JUNCTION_RISE, reason)
        else:
            floor = ambient if sheet.number("thermal_resistance") is not None else ambient + JUNCTION_RISE
            resistance = sheet.number_or("thermal_resistance", default_resistance, source)
            sheet.assumed.append(f"the case is {CASE_RISE:g} °C above the ambient (5.11)")
            celsius = sheet.derive(_NAME, max(ambient + CASE_RISE + resistance * power, floor))
    return sheet.within(_NAME, celsius, 25, 175)


def body(sheet: Worksheet, low: float, high: float, *, rise: float = 0.0, hot_spot: float = 1.0) -> float:
    """A passive part's temperature: the ambient, plus its own heating where that is known."""
    celsius = _stated(sheet)
    if celsius is None:
        resistance = sheet.number("thermal_resistance")
        power = sheet.number("operating_power") if resistance is not None else None
        if resistance is not None and power is not None:
            rise = max(rise, resistance * power)
        if rise:
            celsius = sheet.derive(_NAME, sheet.service.ambient + hot_spot * rise)
        else:
            celsius = sheet.assume(_NAME, sheet.service.ambient, f"the ambient, {PARTS_COUNT}")
    sheet.check_rated_temperature(_NAME, celsius)
    return sheet.within(_NAME, celsius, low, high)
