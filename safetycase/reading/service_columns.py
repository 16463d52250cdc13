"""What each column of service records holds: its header proposes a role, and its cells settle it."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from safetycase.model.frozen import frozen
from safetycase.model.letters import normalised, unmixed
from safetycase.model.problems import InputError, Problem, RefusalError, suggest
from safetycase.model.quantities import parse_time
from safetycase.reading.dates import looks_like_date
from safetycase.reading.rows import Row
from safetycase.reading.service_words import is_blank, meaning, meanings

IGNORE = "ignore"
ROLES = (*(role for role in meanings("headers") if role not in ("start", "end")), IGNORE)
TIMES = ("age", "from", "to")
COUNTS = ("failures", "survivors", "suspensions", "remaining")
OUTCOMES = ("failed", "running", "status", "reason")

_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_SPELLINGS = {
    "hrs": "h",
    "yr": "year",
    "yrs": "year",
    "годинах": "h",
    "роках": "year",
    "днях": "d",
    "дн": "d",
}
_THOUSANDS = re.compile(r"\b(?:[x×]? ?1 ?000s?|thousands?|тис(?:яч)?)(?: of)?(?= |$)|\bk(?=h(?:ours|rs?)?\b)")
_UKRAINIAN = re.compile(r"[іїєґ]|напрацю|годин|\b(?:час|стан)\b")


@frozen
class Column:
    index: int
    title: str
    role: str | None
    unit: str = ""
    multiple: int = 1  # of the unit
    remark: str = ""  # what else stands in brackets


def time_unit(word: str) -> str | None:
    """As the quantities spell it."""
    word = word.lower().rstrip(".")
    try:
        parse_time(f"1 {_SPELLINGS.get(word, word)}", "uk")
    except RefusalError:
        return None
    return _SPELLINGS.get(word, word) if word.isalpha() else None


def pass_over(title: str) -> str:
    return f'pass it over with --column "{IGNORE}={title}"'


def says_censored(column: Column) -> bool:
    """Such a header speaks of units that left the records, and never of those that go on."""
    return bool(re.search("cens|suspen|цензур|призупин", column.title.lower()))


def is_ukrainian(header: Row) -> bool:
    return bool(_UKRAINIAN.search(" ".join(header.cells).lower()))


def _split_unit(text: str) -> tuple[str, str, int]:
    """The other words, the unit and its multiple."""
    text, thousands = _THOUSANDS.subn(
        "", normalised(re.sub(r"[,.:?*#]|/(?=\s*[a-z]+$)(?<!\b[fs]/)", " ", text))
    )
    words = text.split()
    at = next(
        (at for at, word in enumerate(words) if word not in ("s", "с", "min") and time_unit(word)), None
    )
    if at is None and words and time_unit(words[-1]) and words[0] not in ("f", "f/s"):
        at = len(words) - 1
    if at is None:
        return " ".join(words), "", 1000**thousands
    before = words[: at - 1] if words[at - 1 : at] in (["in"], ["у"], ["в"]) else words[:at]
    return " ".join(before + words[at + 1 :]), time_unit(words[at]) or "", 1000**thousands


def _proposed(index: int, title: str, named: Mapping[str, str]) -> Column:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unmixed(title))
    inside = " ".join(_BRACKETS.findall(text))
    name, unit, multiple = _split_unit(_BRACKETS.sub(" ", text))
    remark, unit_inside, multiple_inside = _split_unit(inside)
    role = meaning("headers", name) if name else None
    # "Year" or "Month" alone is more likely a calendar's than an age.
    calendar = not name and unit in ("year", "month", "day", "week", "рік", "місяць", "день")
    if (unit or unit_inside) and meaning("beside_a_unit", name) and not calendar:
        role = "age"
    elif unit and role in ("failed", "failed_on"):
        role = "age"  # "failure hours"
    elif unit and role not in (*TIMES, "start", "end"):
        role = None
    role = named.get(normalised(title), role)
    if role in (*TIMES, "start", "end"):
        return Column(index, title, role, unit or unit_inside, multiple * multiple_inside, remark)
    return Column(index, title, role, remark=inside)


def header_score(cells: Sequence[str], named: Mapping[str, str]) -> int:
    """The number of known columns, where one of them can give a time."""
    roles = [_proposed(0, cell, named).role for cell in cells if 0 < len(cell) < 100]
    timed = {"age", "installed", "from", "to", "start", "end"}.intersection(roles)
    known = sum(role is not None for role in roles)
    is_record = known == 1 and any(re.fullmatch(r"[\d.,]+", cell) for cell in cells)  # its S is no second
    return known if timed and not is_record else 0


def settle(header: Row, rows: Sequence[Row], named: Mapping[str, str]) -> list[Column]:
    proposed = [_proposed(index, title, named) for index, title in enumerate(header.cells)]
    cells = [{cell for row in rows if not is_blank(cell := row.at(each.index))} for each in proposed]
    columns = [
        each if normalised(each.title) in named else replace(each, role=_by_content(each, held))
        for each, held in zip(proposed, cells, strict=True)
    ]
    columns = _adopted(_paired(columns, cells), cells)
    problems = [each.at(header.location) for each in _refusals(columns, cells)]
    titles = [normalised(title) for title in header.cells]
    problems += [
        Problem(header.location, f"there is no column '{title}'", suggest(title, titles))
        for title in named
        if title not in titles
    ]
    if problems:
        raise InputError(problems)
    return [each for each in columns if each.title or cells[each.index]]


def _by_content(column: Column, cells: set[str]) -> str | None:
    role = column.role
    if role in (None, "count"):
        return "unit" if cells and all(map(time_unit, cells)) and "unit" in column.title.lower() else role
    as_dates = {"failed": "failed_on", "running": "installed", "start": "installed", "end": "out"}
    if role in as_dates and any(map(looks_like_date, cells)):
        return as_dates[role]
    if role == "installed" and cells and _are_answers(cells) and "service" in column.title.lower():
        return "running"
    return role


def _are_answers(cells: Iterable[str]) -> bool:
    return all(meaning("answers", cell) for cell in cells)


def _paired(columns: list[Column], cells: Sequence[set[str]]) -> list[Column]:
    """Roles that depend on the other columns."""
    held = {each.role: cells[each.index] for each in columns}
    dated = {role for role in ("from", "to", "out") if any(map(looks_like_date, held.get(role, ())))}
    changes: dict[str | None, str | None] = {}
    if "installed" in held:
        changes = {"end": "out", "to": "failed_on" if "from" in held else "out"}
    elif "from" in dated:
        changes = {"from": "installed", "to": "out"}
    if _holds_counts(held):
        changes |= {"failed": "failures", "running": "survivors"}
        if "installed" not in held and not dated:
            changes |= {"start": "from", "end": "to", "out": "suspensions"}
    else:
        changes |= {"failures": "failed"}
        if held.get("out") and _are_answers(held["out"]):
            changes |= {"out": None}
    return [replace(each, role=changes.get(each.role, each.role)) for each in columns]


def _adopted(columns: list[Column], cells: Sequence[set[str]]) -> list[Column]:
    """A column of no known header may stand in for a missing one."""
    unknown, roles = [each for each in columns if each.role is None], {each.role for each in columns}
    found = {}
    if "serial" not in roles:
        found["serial"] = [each for each in unknown if meaning("hints", each.title.rstrip(".")) == "name"]
    if "unit" not in roles and any(each.role in TIMES and not each.unit for each in columns):
        found["unit"] = [
            each for each in unknown if cells[each.index] and all(map(time_unit, cells[each.index]))
        ]
    adopted = {each[0]: role for role, each in found.items() if each}
    return [replace(each, role=adopted.get(each, each.role)) for each in columns]


def _holds_counts(held: Mapping[str | None, set[str]]) -> bool:
    """Whether failures are counted, not ticked. A stray 2 among noughts and ones is no count."""
    if held.keys() & set(COUNTS[1:]):
        return True
    grouped = bool(held.keys() & {"count", "to", "end"})
    if "failures" in held:
        return grouped or "running" in held or not _are_answers(held["failures"])
    numbers = {cell for role in ("failed", "running") for cell in held.get(role, ()) if cell.isdigit()}
    if grouped or held.keys() >= {"failed", "running"}:
        return bool(numbers - {"0", "1"})
    return bool(numbers - {"1", "2"}) and "0" not in numbers


def _refusals(columns: Sequence[Column], cells: Sequence[set[str]]) -> Iterator[RefusalError]:
    roles = [each.role for each in columns]
    judged = any(role in (*OUTCOMES, *COUNTS) for role in roles)
    for column in columns:
        title, role, held = column.title, column.role, cells[column.index]
        if role in ("start", "end"):
            yield RefusalError(
                f"'{title}' may be a meter reading, or one end of the interval of a failure",
                "give each unit's age under 'hours', or name the columns 'from' and 'to'",
            )
        elif role not in (None, IGNORE) and (first := columns[roles.index(role)]) is not column:
            yield RefusalError(f"'{first.title}' and '{title}' say the same kind of thing", pass_over(title))
        elif role in TIMES and column.remark and not any(map(looks_like_date, held)):
            yield RefusalError(
                f"'{title}' has a unit that is no time", "give the ages in h, d, month or year"
            )
        elif role is None and not judged and held and all(map(_tells_outcome, held)):
            remedy = f"name it 'failed', 'running' or 'status', or {pass_over(title)}"
            yield RefusalError(f"the column '{title}' may tell which units failed", remedy)
        elif role is None and re.search(r"at.risk|cumul|truncat|entry.(age|time)|накопич", title.lower()):
            remedy = f"give each row's own failures and suspensions, counted from new, or {pass_over(title)}"
            yield RefusalError(f"the column '{title}' would change the fit, and cannot be read", remedy)
    given = set(roles)
    if given & set(COUNTS) and given & set(OUTCOMES):
        yield RefusalError(
            "the table has both a status and counts of failures or survivors", "keep one of them"
        )
    if given & set(COUNTS) and "failures" not in given:
        yield RefusalError("the table counts survivors but no failures", "add a column 'failures'")
    if "remaining" in given and given & {"survivors", "suspensions", "count"}:
        yield RefusalError("the units that remain are counted twice", "keep 'remaining' or the other count")
    if "age" in given and "to" in given:
        yield RefusalError(
            "the table has both ages and the ends of intervals", "keep 'hours', or 'from' and 'to'"
        )
    if not given & {"age", "installed", "start", "end"} and not given >= {"from", "to"}:
        yield RefusalError(
            "no column gives the ages", "add 'hours', 'from' and 'to', or 'installed' and 'removed'"
        )


def _tells_outcome(cell: str) -> bool:
    return bool(meaning("answers", cell) or meaning("outcomes", cell))
