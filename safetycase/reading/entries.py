"""The rows of a BOM become its entries: headers are read, captions set aside, and run-on rows joined."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from safetycase.model import references
from safetycase.model.letters import latin
from safetycase.model.problems import Problem
from safetycase.reading.columns import Columns, Headers
from safetycase.reading.rows import Row, Sheet

_REFERENCE = re.compile(r"[^\W\d][^\W\d_]{0,7}[$_]?(?:\d|\?)")
_TOTAL = re.compile(
    latin(
        r"(?:(?:grand |sub-? ?)?totals?|sum|всього|усього|разом|всего|итого)"
        r"(?: (?:number|of|parts?|components?|quantity|qty|cost|price|count|lines|.лемент\w*))*[ :=]*[\d.,]*"
    )
)
# The headings under which a parts list groups its entries.
_HEADING = re.compile(
    latin(
        r"(?:capacitors|resistors|diodes|transistors|inductors|connectors|relays|switches|crystals|fuses|leds|ics"
        r"|integrated circuits|semiconductors|passives|miscellaneous|misc|mechanical"
        r"|(?:конденсатор|резистор|діод|диод|транзистор|стабілітрон|стабилитрон|світлодіод|светодиод|оптрон"
        r"|трансформатор|резонатор|варистор|тиристор|мікросхем|микросхем|оптопар|індикатор|индикатор|ламп"
        r"|запобіжник|предохранител|дросс?ел|з.єднувач|соединител|роз.єм|разъем|перемикач|переключател)[иіы]"
        r"|вилки|розетки|кнопки|котушки|катушки|реле$)\b"
    )
)
# What the frame of an ЄСКД page, or a rule under a header, leaves among the rows.
_FURNITURE = re.compile(latin(r"[-_=*. ]+|1 2 3(?: 4(?: 5)?)?|.*№ докум.*|(?:арк|аркуш|лист)\.? ?\d*"))
# KiCad 5 lists every part singly, and then again under this title.
_COLLATED = "collated components:"
_IDENTITY = ("value", "name", "part_number", "library")


@dataclass(frozen=True)
class Entry:
    row: Row
    columns: Columns
    heading: str = ""  # of the group that it stands in

    def cell(self, role: str) -> str:
        return self.columns.cell(self.row, role)


@dataclass(frozen=True)
class Caption:
    row: Row
    reason: str


class EntryReader:
    def __init__(self, headers: Headers, problems: list[Problem], warnings: list[Problem]) -> None:
        self._headers = headers
        self._problems = problems
        self._warnings = warnings
        self.columns: list[Columns] = []  # of each header, in order
        self._listed: list[Entry | Caption] = []

    def read(self, sheets: list[Sheet]) -> list[Entry | Caption]:
        for sheet in sheets:
            self._sheet(sheet)
        return list(_without_collated(_with_headings(self._listed)))

    def _sheet(self, sheet: Sheet) -> None:
        first = next((at for at, row in enumerate(sheet) if self._headers.score(row.cells)), len(sheet))
        # A sheet without a header of its own goes on with the list, if it looks like the list.
        start = next(
            (at for at in range(first) if self.columns and self._is_entry(sheet[at], self.columns[-1])), first
        )
        if start == len(sheet):
            self._pass_over(sheet)
            return
        lengths = Counter(len(row.cells) for row in sheet[start:] if any(row.cells))
        open_entry = False
        for row in sheet[start:]:
            if not any(row.cells):
                open_entry = False
            elif self._headers.score(row.cells):
                self.columns.append(self._headers.read(row, self._problems, self._warnings))
            else:
                self._check_width(row, lengths.most_common(1)[0][0])
                open_entry = self._row(Entry(row, self.columns[-1]), open_entry)
        for row in sheet[:start]:
            if self._is_entry(row, self.columns[-1]):
                self._warn(row, "this row looks like a part but stands above the header", "move it below")

    def _pass_over(self, sheet: Sheet) -> None:
        filled = [row for row in sheet if any(row.cells)]
        if filled:
            self._listed.append(Caption(filled[0], "a sheet with no header of a BOM"))
        if sum(any(map(_REFERENCE.match, row.cells)) for row in filled) > len(filled) / 2:
            self._warn(filled[0], "this sheet may list parts but has no header, so it is not read", "add one")

    @staticmethod
    def _is_entry(row: Row, columns: Columns) -> bool:
        refs = columns.cell(row, "refs")
        return (
            bool(_REFERENCE.match(refs)) and " " not in refs.split(",")[0] and sum(map(bool, row.cells)) > 1
        )

    def _check_width(self, row: Row, usual: int) -> None:
        """A separator outside quotes shifts the cells, even where the extra ones at the end are empty."""
        columns = self.columns[-1]
        if len(row.cells) <= columns.width:
            return
        refs, value = columns.cell(row, "refs"), columns.cell(row, "value")
        shifted = _REFERENCE.fullmatch(value[:2]) and references.prefix(value) == references.prefix(refs)
        if any(row.cells[columns.width :]) or len(row.cells) > usual or (shifted and value[1:].isdigit()):
            remedy = "put a cell that holds the separator in quotes"
            self._problems.append(Problem(row.location, "the row has more cells than the header", remedy))

    def _row(self, entry: Entry, open_entry: bool) -> bool:
        """Lists the row. Says whether the next one may continue it."""
        row, last = entry.row, self._listed[-1] if self._listed else None
        if reason := _plain_caption(entry):
            self._listed.append(Caption(row, reason))
            return False
        if isinstance(last, Entry) and open_entry and _continues(last, entry):
            self._listed[-1] = replace(last, row=_joined(last.row, row))
            return True
        filled = [cell for cell in row.cells if cell]
        if len(filled) == 1 and row.cells[0] and _is_whole_row(filled[0], in_refs=bool(entry.cell("refs"))):
            what = "the row does not split into the header's columns"
            self._problems.append(
                Problem(row.location, what, "use the header's separator, and quote cells, not rows")
            )
        elif _describes_a_part(entry, lone=len(filled) == 1):
            self._listed.append(entry)
            return True
        elif any(re.search(r"\d", cell) for cell in filled):
            self._warn(
                row,
                "the row has no reference or quantity and is taken for a remark",
                "if it is a part, add them",
            )
        self._listed.append(Caption(row, "a heading or a remark"))
        return False

    def _warn(self, row: Row, what: str, remedy: str) -> None:
        self._warnings.append(Problem(row.location, what, remedy))


def _text(row: Row) -> str:
    return latin(" ".join(filter(None, row.cells)).lower())


def _plain_caption(entry: Entry) -> str | None:
    if _REFERENCE.match(entry.cell("refs")):
        return None
    filled = [latin(cell.lower()) for cell in entry.row.cells if cell]
    only_figures = not any(re.search(r"[^\W\d]", cell) for cell in filled) and not entry.cell("value")
    if _FURNITURE.fullmatch(_text(entry.row)):
        return "part of the page's frame"
    if only_figures or any(map(_TOTAL.fullmatch, filled)):
        return "a total"
    return "a heading" if len(filled) == 1 and _HEADING.match(filled[0]) else None


def _is_whole_row(cell: str, *, in_refs: bool) -> bool:
    """Whether a lone cell holds references and more, as when a row was pasted with another separator."""
    words = [word for word in re.split(r'[,;|"\s]+', cell) if word]
    is_reference = [bool(_REFERENCE.match(word)) for word in words]
    starts_like_a_row = any(is_reference[:3]) and (is_reference[0] or words[0].isdigit())
    return starts_like_a_row and len(words) > 1 and not (in_refs and all(is_reference))


def _describes_a_part(entry: Entry, *, lone: bool) -> bool:
    if _REFERENCE.match(entry.cell("refs")):
        return True
    if lone:
        return bool(entry.cell("value") or entry.cell("part_number")) and not entry.row.cells[0]
    return any(entry.cell(role) for role in ("refs", "quantity", "rate", "family", *_IDENTITY))


def _continues(last: Entry, entry: Entry) -> bool:
    if entry.cell("quantity") and last.cell("quantity"):
        return False
    if entry.cell("refs"):
        # More references: the row above must end in mid-list, and this one must not describe another part.
        return last.cell("refs").endswith((",", ";", "-", "...", "…")) and not (
            entry.cell("value") and last.cell("value")
        )
    runs_on = any(entry.cell(role) for role in ("name", "description", "notes"))
    return (
        runs_on
        and not any(entry.cell(role) for role in ("value", "part_number", "rate", "family"))
        and (not entry.cell("quantity") or bool(entry.cell("name")))
    )


def _joined(first: Row, second: Row) -> Row:
    width = max(len(first.cells), len(second.cells))
    return Row(
        tuple(f"{first.at(index)} {second.at(index)}".strip() for index in range(width)), first.location
    )


def _with_headings(listed: list[Entry | Caption]) -> Iterator[Entry | Caption]:
    """A heading describes the entries below it for as long as their references keep the same letters."""
    heading, letters = "", None
    for each in listed:
        if isinstance(each, Caption):
            if each.reason == "a heading":
                heading, letters = " ".join(filter(None, each.row.cells)), None
            yield each
            continue
        own = references.prefix(each.cell("refs"))
        letters = own if letters is None else letters
        heading = heading if own == letters else ""
        yield replace(each, heading=heading) if heading else each


def _without_collated(listed: Iterator[Entry | Caption]) -> Iterator[Entry | Caption]:
    singly: set[str] = set()
    collated = False
    for each in listed:
        if isinstance(each, Caption):
            collated = collated or _text(each.row) == _COLLATED
        elif not collated:
            singly.add(each.cell("refs"))
        elif singly.issuperset(re.split(r"[, ]+", each.cell("refs"))):
            yield Caption(each.row, "repeats parts that are listed singly above")
            continue
        yield each
