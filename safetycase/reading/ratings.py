"""Ratings and sizes that stand in a BOM's free text: 100nF/50V, 1/10W, 64KBIT."""

import re
from collections.abc import Callable

from safetycase.model import quantities
from safetycase.model.problems import RefusalError

RATING_ROLES = {
    "voltage_rating": "rated_voltage",
    "power_rating": "rated_power",
    "current_rating": "rated_current",
    "temperature_rating": "rated_temperature",
}

_NUMBER = r"(?<![^\W_])(?<!\d[.,])(?<!\.)(?:\d+(?:[.,]\d+)?|\.\d+)"
_END = r"(?![^\W_])"
# Of several, the cautious one: the lowest rating, but the most power, since a rate rises with it.
_PATTERNS: dict[str, tuple[re.Pattern[str], Callable[[str], float], Callable[[list[float]], float]]] = {
    name: (re.compile(pattern + _END, re.IGNORECASE), parse, pick)
    for name, pattern, parse, pick in (
        ("rated_voltage", rf"{_NUMBER} ?(?:k?V(?:DC)?|к?В)", quantities.parse_voltage, min),
        ("rated_power", rf"(?:(?<![\w.])[1-9]/\d\d?|{_NUMBER}) ?(?:m?W|м?Вт)", quantities.parse_power, max),
        ("rated_current", rf"{_NUMBER} ?(?:m?A|м?А)", quantities.parse_current, min),
        ("rated_temperature", rf"{_NUMBER} ?°? ?[CС]", quantities.parse_temperature, max),
        ("bits", rf"{_NUMBER} ?[KMG]bit", quantities.parse_bits, max),
    )
}
_VOLTS_AS_POINT = re.compile(r"(?<![^\W_])(\d+)V(\d)(?![^\W_])", re.IGNORECASE)
_TEMPERATURE_RANGE = re.compile(r"[-−]\d+ ?°? ?[CС]? ?(?:~|to|\.{2,3}|…|-|–|/) ?\+?(\d+) ?°? ?[CС]\b.*", re.I)


def rating_in(name: str, text: str) -> float | None:
    pattern, parse, pick = _PATTERNS[name]
    values = []
    for found in pattern.findall(_VOLTS_AS_POINT.sub(r"\1.\2V", text)):
        try:
            values.append(parse(found))
        except RefusalError:
            continue  # free text owes no rating; the default that stands in for it is listed
    return pick(values) if values and all(values) else None


def top_of_temperature_range(text: str) -> float | None:
    found = _TEMPERATURE_RANGE.fullmatch(text)
    return float(found[1]) if found else None
