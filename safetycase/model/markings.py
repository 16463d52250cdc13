"""Component values as a BOM marks them: 4k7, 100nF/50V, 2u2, CAP CER 0.1UF."""

import re
from functools import lru_cache

from safetycase.model.letters import latin

_PREFIX = {
    "p": 1e-12, "п": 1e-12, "n": 1e-9, "н": 1e-9, "u": 1e-6, "µ": 1e-6, "μ": 1e-6, "мк": 1e-6,
    "m": 1e-3, "м": 1e-3, "": 1.0,
    "�": 1e-6, "âµ": 1e-6,  # what a change of encoding leaves of µ
}  # fmt: skip
_OHM_PREFIX = _PREFIX | {
    "R": 1.0,
    "r": 1.0,
    "E": 1.0,
    "К": 1e3,
    "k": 1e3,
    "K": 1e3,
    "к": 1e3,
    "M": 1e6,
    "М": 1e6,
    "G": 1e9,
}
_HERTZ_PREFIX = {"": 1.0, "k": 1e3, "к": 1e3, "m": 1e6, "м": 1e6, "g": 1e9}

_START = r"(?<![^\W_])(?<!\d[.,])(?<!\.)"
_NUMBER = r"(?P<number>[1-9]\d? \d00(?= ?\D)|\d{1,9}(?:[.,]\d{1,9})?|\.\d{1,9})"
_END = r"(?![^\W_])"

# Most values are written so, and need no search.
_PLAIN_FARADS = re.compile(r"(\d{1,9}(?:\.\d{1,9})?)([pnuµ])F?")
_PLAIN_OHMS = re.compile(r"(\d{1,9}(?:\.\d{1,9})?)([RkKM]?)")

_OLD_MICROFARADS = re.compile(r"(?<=[\d ])MFD\b|(?<=\d,0)(?=[хx×]\d+ ?[ВV])", re.IGNORECASE)
_FARADS = re.compile(rf"{_START}{_NUMBER} ?(?P<prefix>мк|âµ|[pnuµμ�mпнм]?)[fф](?![^\W\d_])", re.IGNORECASE)
_FARADS_SHORT = re.compile(
    rf"{_START}{_NUMBER} ?(?P<prefix>мк|[pnuµμm])(?:(?P<decimals>\d{{0,2}})f?{_END}|(?=\d+V))", re.IGNORECASE
)
_OHM_FIGURE = rf"{_NUMBER} ?(?P<prefix>[uµμmмRrEkKкКMМG]?)(?P<decimals>\d{{0,3}})"
_OHM_UNIT = r" ?(?i:ohms?|Ω|ом)"
_OHMS = (
    re.compile(rf"{_START}{_OHM_FIGURE}{_OHM_UNIT}{_END}"),
    re.compile(rf"^{_OHM_FIGURE}R?(?=$|[ /_,;(±])(?! ?(?:[WV%]|Вт))"),
    re.compile(r"^(?P<number>)(?P<prefix>R)(?P<decimals>\d{2,3})(?=$|[ /_,;(])"),
    re.compile(rf"{_START}{_NUMBER}(?P<prefix>[RkKкКM])(?P<decimals>\d{{0,3}}){_END}"),
)
_MILLIOHMS = re.compile(r"^([\d.,]+) ?[mм](?=(?i:ohm|ом|Ω|R)|\d*\b)")
_HERTZ = re.compile(rf"(?<![\d.,]){_NUMBER} ?(?P<prefix>[kmgкм]?)(?:hz|гц)", re.IGNORECASE)
_HERTZ_SHORT = re.compile(rf"{_NUMBER} ?(?P<prefix>[km])(?P<decimals>\d{{0,3}}){_END}", re.IGNORECASE)


def _number(found: re.Match[str]) -> float:
    digits = found["number"].replace(" ", "")
    # 4,700uF is read as thousands: every model's rate rises with the value.
    if "," in digits:
        digits = digits.replace(",", "" if re.fullmatch(r"[1-9]\d{0,2},\d00", digits) else ".")
    decimals = "." not in digits and found.groupdict().get("decimals")
    return float(f"{digits}.{decimals}" if decimals else digits)


@lru_cache(maxsize=2**14)  # recognition asks, and then each style that the part may have
def capacitance(text: str) -> float | None:
    """Farads; the largest where several are named. The F may be left out, as in 100n."""
    if plain := _PLAIN_FARADS.fullmatch(text):
        return float(plain[1]) * _PREFIX[plain[2]]
    text = _OLD_MICROFARADS.sub("uF ", text)
    found = [*_FARADS.finditer(text)] or [*_FARADS_SHORT.finditer(text)]
    return max([_number(each) * _PREFIX[each["prefix"].lower()] for each in found]) if found else None


def resistance(text: str) -> float | None:
    """Ohms. Case matters: 1mOhm is not 1MOhm."""
    if plain := _PLAIN_OHMS.fullmatch(text):
        return float(plain[1]) * _OHM_PREFIX[plain[2]]
    for pattern in _OHMS:
        if found := pattern.search(text.strip()):
            return _number(found) * _OHM_PREFIX[found["prefix"]]
    return None


def frequency(text: str) -> float | None:
    """Hertz. The Hz may be left out, as in 16M."""
    found = _HERTZ.search(text) or _HERTZ_SHORT.match(text.strip())
    return _number(found) * _HERTZ_PREFIX[found["prefix"].lower()] if found else None


def comparable(text: str) -> str:
    """A value or a part number in a form that ignores letter case, but for the m of 1mOhm."""
    return latin(_MILLIOHMS.sub(r"\1 milli", text).casefold())
