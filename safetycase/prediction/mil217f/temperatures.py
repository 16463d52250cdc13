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
WARM_PART = 1.0  # W: from here on, a passive part is not believed to stay at the ambient

_NAME = "operating_temperature"


def _settled(sheet: Worksheet, derived: float | None, low: float, high: float) -> float:
    """Of a stated and a derived temperature, the higher."""
    stated, ambient = sheet.number(_NAME), sheet.service.ambient
    if stated is not None and stated < ambient:
        if sheet.service.share < 1:
            derived = max(derived or ambient, ambient)  # in this phase of the mission it cannot hold
        else:
            sheet.doubts.append(f"{_NAME} {stated:g} °C is below the ambient, {ambient:g} °C")
    celsius = max(each for each in (stated, derived) if each is not None)
    if celsius != stated:
        if stated is not None:
            sheet.assumed.append(f"{_NAME} is derived, since that gives more than the stated one")
        sheet.derive(_NAME, celsius)
    sheet.check_temperature(_NAME, celsius, "rated_temperature")
    return sheet.within(_NAME, celsius, low, high)


def junction(
    sheet: Worksheet, default_resistance: float, source: str, low: float = 25, high: float = 175
) -> float:
    """Tj = Tcase + θJC · P. With an assumed θJC it is never below the parts-count junction."""
    ambient, stated = sheet.service.ambient, sheet.number(_NAME)
    power, resistance = sheet.number("operating_power"), sheet.number("thermal_resistance")
    # An assumed θJC does not overrule a stated temperature, unless the dissipation is the more particular.
    if stated is not None and (
        power is None or (resistance is None and not sheet.outranks("operating_power", _NAME))
    ):
        return _settled(sheet, None, low, high)
    case = sheet.number("case_temperature")
    usual = (ambient + CASE_RISE if case is None else max(case, ambient)) + JUNCTION_RISE - CASE_RISE
    if power is None:
        above = (
            f"the ambient plus {JUNCTION_RISE:g}"
            if case is None
            else f"the case plus {JUNCTION_RISE - CASE_RISE:g}"
        )
        sheet.assumed.append(f"{_NAME} {usual:g} °C: {above} °C, {PARTS_COUNT}")
        return _settled(sheet, usual, low, high)
    if case is None:
        sheet.assumed.append(f"the case is {CASE_RISE:g} °C above the ambient (5.11)")
    heated = (
        usual
        - (JUNCTION_RISE - CASE_RISE)
        + power * sheet.number_or("thermal_resistance", default_resistance, source)
    )
    return _settled(sheet, max(heated, usual) if resistance is None else heated, low, high)


def body(sheet: Worksheet, low: float, high: float, *, rise: float = 0.0, hot_spot: float = 1.0) -> float:
    """A passive part's temperature: the ambient, plus its own heating where that is known."""
    ambient, stated = sheet.service.ambient, sheet.number(_NAME)
    power, resistance = sheet.number("operating_power"), sheet.number("thermal_resistance")
    rise = max(rise, sheet.number("temperature_rise") or 0.0, (resistance or 0.0) * (power or 0.0))
    if not rise and stated is None:
        sheet.assumed.append(f"{_NAME} {ambient:g} °C: the ambient, {PARTS_COUNT}")
        if sheet.is_stated("operating_power") and (power or 0) >= WARM_PART:
            sheet.doubts.append("it dissipates a watt or more, yet nothing says how hot it runs")
    celsius = _settled(sheet, ambient + hot_spot * rise if rise or stated is None else None, low, high)
    sheet.check_temperature(_NAME, celsius, "rated_ambient")
    return celsius
