"""Ratings, sizes and contacts that stand in a BOM's free text: 100nF/50V, 1/10W, 64KBIT, 4NO 2NC."""

import re
from collections.abc import Callable
from functools import cache, lru_cache

from safetycase.model import quantities
from safetycase.model.problems import RefusalError
from safetycase.reading.patterns import outline

_LONGEST_TEXT = 1500
_NUMBER = r"(?<![^\W_])(?<!\d[.,])(?<!\.)(?:\d+(?:[.,]\d+)?|\.\d+)"
_FRACTION = r"(?<![\w.])[1-9]/\d\d?"
_PATTERNS: dict[str, tuple[str, Callable[[str], float]]] = {
    "rated_voltage": (rf"{_NUMBER} ?(?:k?V(?:DC)?|к?В)", quantities.parse_voltage),
    "rated_power": (rf"(?:{_FRACTION}|{_NUMBER}) ?(?:m?W|м?Вт)", quantities.parse_power),
    "rated_current": (rf"{_NUMBER} ?(?:m?A|м?А)", quantities.parse_current),
    "rated_ambient": (rf"{_NUMBER} ?°? ?[CС]", quantities.parse_temperature),
    "bits": (rf"{_NUMBER} ?[KMG]bit", quantities.parse_bits),
}
# Other spellings, and what they stand for. None tells one digit from another.
_RESPELLINGS = tuple(
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?i)(?<![^\W_])(\d+)V(\d)(?![^\W_])", r"\1.\2V"),
        (r"(?i)(?<=\d)([pnuµμ]F?)(?=\d+(?:\.\d+)?V)", r"\1 "),
        ("℃", "°C"),
        (r"(?<![\d.])\d{4}W", ""),  # a package or a trimmer, such as 0603W or 3296W
        (r"(?i)(?<=\d)-(?=[KMG]bit)", ""),
        (r"(?i)(?<=\d) ?watts?\b", "W"),
        (r"(?<=\d) ?([KkMG])b\b", r"\1bit"),
        (r"(?<=[\dВ])B(?=[ -]|$)(?=.*[а-я])", "В"),
    )
)
_RANGE = re.compile(r"[-−+]?[\d.]+ ?°? ?[CСV℃]? ?(?:~|to|\.{2,3}|…|-|–|/) ?\+?(\d.*)", re.IGNORECASE)
_CONTACTS = re.compile(
    r"(?<![^\W_])(?:([SD1-9])P([SD])T(?:-N[OC])?|(?<![-.])([1-9]) ?(?:x ?)?(N[OC]|CO|FORM [ABC]))\b"
)
_ORGANISATION = re.compile(r"\b(\d{1,4}) ?([KM]) ?[x×] ?(\d{1,2})\b", re.IGNORECASE)
_SINGLE_THROW = ("SPST", "DPST", "3PST", "4PST")
_DOUBLE_THROW = ("SPDT", "DPDT", "3PDT", "4PDT")


def rating_in(name: str, text: str, *, highest: bool = False) -> float | None:
    """Of several, the lowest, which makes a load look worst; or the highest, where a rate rises with it."""
    text = text[:_LONGEST_TEXT]
    # Only a fraction tells one digit from another.
    places = _places(name, text.encode(errors="replace") if "0/" in text else outline(text))
    if places is None:
        text = _respelt(name, text)
        places = _find(name, text)
    values = []
    for place in places:
        if value := _figure(name, text[place]):
            values.append(value)
    if len(values) < 2:
        return values[0] if values else None
    return max(values) if highest or name == "rated_ambient" else min(values)


@lru_cache(maxsize=2**14)
def _places(name: str, outlined: bytes) -> list[slice] | None:
    """Where the figures stand in any text of this outline; None where it must first be respelt."""
    text = outlined.decode()
    if name == "bits" or any(spelling.search(text) for spelling, _ in _RESPELLINGS):
        return None
    return _find(name, text)


def _find(name: str, text: str) -> list[slice]:
    return [slice(*found.span()) for found in _pattern(name).finditer(text)]


def _respelt(name: str, text: str) -> str:
    for spelling, replacement in _RESPELLINGS:
        text = spelling.sub(replacement, text)
    if name == "bits":
        text = _ORGANISATION.sub(lambda found: f"{int(found[1]) * int(found[3])} {found[2]}bit", text)
    return text


@cache
def _pattern(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?=[\d.]){_PATTERNS[name][0]}(?![^\W_])", re.IGNORECASE)


@lru_cache(maxsize=2**12)
def _figure(name: str, text: str) -> float | None:
    try:
        return _PATTERNS[name][1](text)
    except RefusalError:
        return None  # free text owes no rating; the default that stands in for it is listed


def top_of_range(name: str, text: str) -> float | None:
    found = _RANGE.fullmatch(text)
    return rating_in(name, found[1]) if found else None


def contacts_in(text: str) -> tuple[int, bool]:
    """The poles that the text names in all, and whether any of them changes over."""
    poles, changes_over = 0, False
    for found in {each[0]: each for each in _CONTACTS.finditer(text.upper())}.values():
        poles += int({"S": 1, "D": 2}.get(found[1], found[1] or found[3]))
        changes_over |= found[2] == "D" or found[4] in ("CO", "FORM C")
    return poles, changes_over


def contact_form(poles: int, changes_over: bool) -> str:
    """The smallest of the handbook's forms that has these contacts."""
    forms = _DOUBLE_THROW if changes_over else _SINGLE_THROW
    return forms[poles - 1] if poles <= len(forms) else "6PDT"
