"""Dates as people write them. The order of day and month is proved by the column or stated, never guessed."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime, timedelta

from safetycase.model.frozen import frozen
from safetycase.model.problems import Location, Problem, RefusalError

HOUR = timedelta(hours=1)

_MONTHS = (
    "jan(uary)?|січ(ня|ень)?",
    "feb(ruary)?|лют(ого|ий)?",
    "mar(ch)?|бер(езня|езень)?",
    "apr(il)?|квіт?(ня|ень)?",
    "may|трав?(ня|ень)?",
    "june?|черв?(ня|ень)?",
    "july?|лип(ня|ень)?",
    "aug(ust)?|серп?(ня|ень)?",
    "sep(t|tember)?|вер(есня|есень)?",
    "oct(ober)?|жовт?(ня|ень)?",
    "nov(ember)?|лист?(опада?)?",
    "dec(ember)?|груд?(ня|ень)?",
)
_CELL = "#date "  # how a workbook's date cell is passed on
_DATE = re.compile(
    rf"(?:{_CELL})?(?P<a>\d{{1,4}}|[^\W\d]+)(?:st|nd|rd|th)?(?P<mark>[./ -]) ?(?P<b>\d\d?|[^\W\d]+)"
    r"(?:st|nd|rd|th)?[.,]?[./ -] ?(?P<c>\d{4}|\d\d?)(?: ?р\.?| року)?"
    r"(?:(?:,? |t)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)? ?(?P<half>[ap]m)?"
    r"(?:z|utc|(?P<sign>[+-])(?P<zone>\d\d):?(?P<zone_minute>\d\d))?)?"
)
_COMPACT = re.compile(r"^((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)$")
_EARLIEST, _LATEST = 1901, 2068  # outside these stand a spreadsheet's zero and a database's "never"
_STATE_IT = "state the format, as with --date-format DD.MM.YYYY or --date-format MM/DD/YYYY"
_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


def date_order(date_format: str) -> str:
    """'dmy', 'mdy' or 'ymd', from that word, DD.MM.YYYY or %d.%m.%Y."""
    letters = re.findall("[dmy]", date_format.lower().translate(str.maketrans("bдмр", "mdmy")))
    order = "".join(dict.fromkeys(letters))
    if order not in _ORDERS or re.search(r"[^\W\ddmybhistpzfдмр]", date_format.lower()):
        raise RefusalError(f"'{date_format}' is no date format", "write DD.MM.YYYY, MM/DD/YYYY or YYYY-MM-DD")
    return order


def _match(text: str) -> re.Match[str] | None:
    return _DATE.fullmatch(_COMPACT.sub(r"\1-\2-\3", text.lower()))


def looks_like_date(text: str) -> bool:
    return _match(text) is not None


@frozen
class _Written:
    style: str  # dates of one column must agree in it
    readings: Mapping[str, datetime]  # by order; under "" where the order needs no proof


def _written(text: str, stated: str | None) -> _Written:
    found = _match(text)
    if not found:
        raise RefusalError(f"'{text}' is not a date", "write it like 2021-03-25")
    parts = [found["a"], found["b"], found["c"]]
    named = next((at for at in (0, 1) if not parts[at].isdigit()), None)
    if named is not None:
        months = (number for number, each in enumerate(_MONTHS, 1) if re.fullmatch(each, parts[named]))
        parts[named] = str(next(months, 0))
    if len(found["a"]) == 4 and named != 0:
        style, orders = "year first", {"": "ymd"}
    elif len(parts[2]) < 4 and not stated:
        raise RefusalError(f"the year of '{text}' is not written in full", _STATE_IT.replace("YYYY", "YY"))
    elif named is not None:
        short_first = stated == "ymd" and len(parts[2]) < 4
        style, orders = "named month", {"": "mdy" if named == 0 else "ymd" if short_first else "dmy"}
    else:
        style, orders = found["mark"], {each: each for each in ([stated] if stated else ["dmy", "mdy"])}
    readings = {}
    for key, order in orders.items():
        with suppress(ValueError):
            readings[key] = _moment(found, *(parts[order.index(letter)] for letter in "ymd"))
    if not readings:
        how = f", read {_ORDERS[stated]}" if stated and "" not in orders else ""
        raise RefusalError(
            f"'{text}' is no real date{how}", "correct it, or leave a date blank if there is none"
        )
    return _Written(style, readings)


def _moment(found: re.Match[str], year: str, month: str, day: str) -> datetime:
    full_year = int(year) if len(year) == 4 else 1969 + (int(year) - 69) % 100
    if not _EARLIEST <= full_year <= _LATEST or len(year) not in (2, 4):
        raise ValueError(year)
    hour, minute, second = (int(found[each] or 0) for each in ("hour", "minute", "second"))
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "pm")
    moment = datetime(full_year, int(month), int(day), hour, minute, second)
    if found["sign"]:
        moment -= int(f"{found['sign']}1") * timedelta(
            hours=int(found["zone"]), minutes=int(found["zone_minute"])
        )
    return moment


def readings(text: str, order: str | None = None) -> list[datetime]:
    """Each date that the text may stand for."""
    orders = [order] if order or re.search(r"\d{4}", text) else ["dmy", "mdy"]
    found: list[datetime] = []
    for each in orders:
        with suppress(RefusalError):
            found += _written(text, each).readings.values()
    return found


def parse_date(text: str, order: str | None = None) -> datetime:
    """A date that stands alone."""
    readings = set(_written(text.strip(), order).readings.values())
    if len(readings) > 1:
        raise RefusalError(f"day and month of '{text}' could be swapped", "write it like 2021-03-25")
    return readings.pop()


class DateReader:
    """Reads the date columns of one table, which must not contradict each other."""

    def __init__(self, stated: str | None, problems: list[Problem]) -> None:
        self._stated = stated
        self._problems = problems
        self._proof: tuple[str, str] | None = None  # an order, and the first date that proves it

    def column(self, cells: Mapping[str, Location]) -> dict[str, datetime]:
        """From each distinct text with its first place. A date that cannot be trusted is left out."""
        written = {}
        for text, location in cells.items():
            try:
                written[text] = _written(text, self._stated)
            except RefusalError as refusal:
                self._problems.append(refusal.at(location))
        if fault := next(self._faults(written), None):
            self._problems.append(fault[1].at(cells[fault[0]]))
            return {}
        order = self._proof[0] if self._proof else ""
        return {
            text: each.readings.get(order) or next(iter(each.readings.values()))
            for text, each in written.items()
        }

    def _faults(self, written: Mapping[str, _Written]) -> Iterator[tuple[str, RefusalError]]:
        first, proved = next(iter(written), ""), False
        for text, each in written.items():
            # A spreadsheet that turned only some texts into dates may have swapped just those.
            if each.style != written[first].style:
                what = f"{_shown(text)} and {_shown(first)} are in different formats"
                yield text, RefusalError(what, "check day and month, and write the column in one format")
            if len(each.readings) == 1 and (order := next(iter(each.readings))):
                proved, self._proof = True, self._proof or (order, text)
                if order != self._proof[0]:
                    other = f"'{self._proof[1]}' has the {_ORDERS[self._proof[0]]}"
                    what = f"'{text}' has the {_ORDERS[order]}, but {other}"
                    yield text, RefusalError(what, "write all dates in one format")
        for text, each in written.items():
            if not proved and len(set(each.readings.values())) > 1:
                what = f"day and month could be swapped in '{text}' and all through its column"
                yield text, RefusalError(what, _STATE_IT)


def _shown(text: str) -> str:
    return f"the date cell {text[len(_CELL) :]}" if text.lower().startswith(_CELL) else f"'{text}'"
