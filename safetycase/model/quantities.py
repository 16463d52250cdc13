"""Numbers with units, as engineers write them. Times become hours and rates become per hour."""

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from safetycase.model.problems import RefusalError, suggest

YEAR = 8760.0

# Far outside any real quantity, and far inside what products of them can hold in a float.
_SMALLEST, _LARGEST = Decimal("1e-100"), Decimal("1e15")

_QUANTITY = re.compile(
    r"(?P<number>[+-]?(?:\d{1,3}(?: \d{3})+|\d+|(?=[.,]\d))(?:[.,]\d*)?(?:[eE][+-]?\d{1,4})?) ?(?P<unit>.*)",
    re.ASCII,
)
_PLAIN = re.compile(r"([0-9]{1,15}(?:\.[0-9]{1,15})?) ?([A-Za-z]?)")
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_FRACTION_OF_A_WATT = re.compile(r"(\d{1,2})/([1-9]\d?) ?(?:W|Вт)", re.IGNORECASE)

Units = Mapping[str, Fraction]

_ONE = Fraction(1)


def _units(*rows: tuple[str, Fraction | int]) -> dict[str, Fraction]:
    return {name: _ONE if size == 1 else Fraction(size) for names, size in rows for name in names.split()}


_MILLI, _MICRO = Fraction(1, 10**3), Fraction(1, 10**6)
TIME_UNITS = _units(
    ("ms мс", Fraction(1, 3_600_000)),
    ("s sec second seconds с сек", Fraction(1, 3600)),
    ("min minute minutes хв", Fraction(1, 60)),
    ("h hr hour hours год година години годин", 1),
    ("d day days доба доби діб день дні днів", 24),
    ("week weeks тиждень тижні тижнів", 168),
    ("month months міс місяць місяці місяців", 730),
    ("year years рік роки року років", 8760),
)
RATE_UNITS = _units(
    ("/h 1/h perhour /hour /год 1/год", 1),
    ("fit фіт", Fraction(1, 10**9)),
    ("/1e6h /10^6h /1e6год", _MICRO),
    ("/year 1/year peryear /рік 1/рік", Fraction(1, 8760)),
)
CYCLING_UNITS = {f"/{name}": 1 / hours for name, hours in TIME_UNITS.items()}
FREQUENCY_UNITS = _units(("hz гц", 1), ("khz кгц", 10**3), ("mhz мгц", 10**6), ("ghz ггц", 10**9))
WEIGHT_UNITS = _units(("kg кг", 1), ("g г", _MILLI))
LENGTH_UNITS = _units(("m м", 1), ("cm см", Fraction(1, 100)), ("mm мм", _MILLI))
_NO_UNIT = {"": _ONE}
SHARE_UNITS = _NO_UNIT | {"%": Fraction(1, 100)}
VOLTAGE_UNITS = _units(("v vdc в", 1), ("mv мв", _MILLI), ("kv кв", 1000))
CURRENT_UNITS = _units(("a а", 1), ("ma ма", _MILLI), ("ua µa μa мка", _MICRO))
POWER_UNITS = _units(("w вт", 1), ("mw мвт", _MILLI), ("uw µw μw мквт", _MICRO), ("kw квт", 1000))
CELSIUS_UNITS = _units(("c °c ℃ degc с °с", 1))
RISE_UNITS = CELSIUS_UNITS | _units(("k", 1))
THERMAL_RESISTANCE_UNITS = _units(("c/w °c/w k/w °с/вт с/вт к/вт", 1))
# K is 1,024 bits in MIL-HDBK-217F 5.2.
BIT_UNITS = _NO_UNIT | _units(("bit bits", 1), ("k kbit", 2**10), ("m mbit", 2**20), ("g gbit", 2**30))


def _split(text: str, example: str) -> tuple[Decimal, str]:
    found = _QUANTITY.fullmatch(" ".join(text.replace("−", "-").split()))
    if not found:
        raise RefusalError(f"'{text}' is not a number", f"write it like {example}")
    digits, unit = found["number"].replace(" ", ""), found["unit"]
    if unit[:1] in (".", ",") and unit[1:2].isdigit():
        raise RefusalError(f"'{text}' has more than one point or comma", "leave out the marks of thousands")
    if "," in digits and _THOUSANDS_OR_DECIMAL.fullmatch(digits):
        raise RefusalError(
            f"the comma in '{text}' may mark thousands or decimals",
            f"write {digits.replace(',', '')} or {digits.replace(',', '.')}",
        )
    number = Decimal(digits.replace(",", "."))
    if number and not _SMALLEST <= abs(number) <= _LARGEST:
        raise RefusalError(f"'{text}' is outside any real range", "check its exponent")
    return number, unit.replace(" ", "").lower().rstrip(".")


def _quantity(text: str, units: Units, example: str, *, signed: bool = False) -> float:
    if (plain := _PLAIN.fullmatch(text)) and units.get(plain[2].lower()) is _ONE:
        return float(plain[1])  # which is the nearest float, as below
    number, unit = _split(text, example)
    if unit not in units:
        if not unit:
            raise RefusalError(f"'{text}' has no unit", f"write it like {example}")
        raise RefusalError(f"'{text}' has a unit that does not fit here", f"write it like {example}")
    if number < 0 and not signed:
        raise RefusalError(f"'{text}' is negative", f"write it like {example}")
    # Exact until here, so that 10 FIT and 1e-8 /h are the same float.
    above, below = number.as_integer_ratio()
    return above * units[unit].numerator / (below * units[unit].denominator)


def _refuse_ambiguous_hour(text: str, language: str) -> None:
    if language != "uk" and re.search(r"год\b", text.lower()):
        raise RefusalError(
            f"'год' in '{text}' is an hour in Ukrainian and a year in Russian",
            "write h or year, or set 'language: uk' under project",
        )


def parse_time(text: str, language: str = "en") -> float:
    _refuse_ambiguous_hour(text, language)
    return _quantity(text, TIME_UNITS, "4 h (ms, s, min, h, d, month or year)")


def parse_rate(text: str, language: str = "en") -> float:
    _refuse_ambiguous_hour(text, language)
    return _quantity(text, RATE_UNITS, "2e-6 /h (/h, FIT or /1e6h)")


def parse_ratio(text: str) -> float:
    """A load ratio. A little above 1 is an overload; far above it, a per cent sign is missing."""
    ratio = _quantity(text, SHARE_UNITS, "0.3 or 30 %")
    if ratio > 3:
        raise RefusalError(f"'{text}' is {ratio:g} times the rating", "write it like 0.8 or 80 %")
    return ratio


def parse_cycling_rate(text: str, language: str = "en") -> float:
    _refuse_ambiguous_hour(text, language)
    return _quantity(text, CYCLING_UNITS, "10 /h, 2 /min or 4 /year")


def parse_frequency(text: str) -> float:
    return _quantity(text, FREQUENCY_UNITS, "2.4 GHz")


def parse_weight(text: str) -> float:
    """In kilograms."""
    return _quantity(text, WEIGHT_UNITS, "0.4 kg or 400 g")


def parse_length(text: str) -> float:
    """In metres."""
    return _quantity(text, LENGTH_UNITS, "0.4 m or 400 mm")


def parse_temperature_rise(text: str) -> float:
    return _quantity(text, RISE_UNITS, "25 C")


def parse_share(text: str) -> float:
    share = _quantity(text, SHARE_UNITS, "0.99 or 99 %")
    if share > 1:
        raise RefusalError(f"'{text}' is more than 100 %", "write a share like 0.99 or 99 %")
    return share


def parse_number(text: str) -> float:
    return _quantity(text, _NO_UNIT, "2.5, with no unit")


def parse_count(text: str) -> int:
    return _whole(parse_number(text), text)


def parse_bits(text: str) -> int:
    return _whole(_quantity(text, BIT_UNITS, "32, 64 Kbit or 8 Mbit"), text)


def _whole(number: float, text: str) -> int:
    if number < 1 or number != int(number):
        raise RefusalError(f"'{text}' is not a whole number above zero", "write 1 or more")
    return int(number)


def parse_temperature(text: str) -> float:
    celsius = _quantity(text, CELSIUS_UNITS, "40 C", signed=True)
    if not -100 <= celsius <= 400:
        raise RefusalError(f"'{text}' is no temperature of working equipment", "give -100 C to 400 C")
    return celsius


def parse_voltage(text: str) -> float:
    return _quantity(text, VOLTAGE_UNITS, "24 V")


def parse_current(text: str) -> float:
    return _quantity(text, CURRENT_UNITS, "0.5 A")


def parse_power(text: str) -> float:
    if fraction := _FRACTION_OF_A_WATT.fullmatch(text.strip()):
        return int(fraction[1]) / int(fraction[2])
    return _quantity(text, POWER_UNITS, "0.25 W")


def parse_thermal_resistance(text: str) -> float:
    return _quantity(text, THERMAL_RESISTANCE_UNITS, "70 C/W")


def parse_flag(text: str) -> bool:
    return parse_choice(text, ("true", "yes", "false", "no")) in ("true", "yes")


def parse_choice(text: str, choices: tuple[str, ...]) -> str:
    for choice in choices:
        if choice.lower() == text.strip().lower():
            return choice
    raise RefusalError(f"'{text}' is not known", suggest(text, choices))
