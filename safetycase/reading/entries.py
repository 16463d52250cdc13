"""The rows of a BOM become its entries: headers are read, captions set aside, and run-on rows joined."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from safetycase.model import references
from safetycase.model.language import mark, tr
from safetycase.model.problems import Problem, RefusalError
from safetycase.model.references import looks_like_references
from safetycase.reading import captions
from safetycase.reading.columns import Columns, Headers
from safetycase.reading.rows import MAX_CELL_LENGTH, Row, Sheet, too_long, too_wide

# KiCad 5 lists every part singly, and then again under this title.
_COLLATED = "collated components:"
_IDENTITY = ("value", "name", "part_number", "library")
_ROWS_SAMPLED = 30


@dataclass(slots=True)
class Entry:
    row: Row
    columns: Columns
    refs: str  # these two cells are asked for again and again
    quantity: str
    heading: str = ""  # of the group that it stands in

    def cell(self, role: str) -> str:
        return self.columns.cell(self.row, role)

    def has(self, *roles: str) -> bool:
        return any(map(self.cell, roles))

    @property
    def has_references(self) -> bool:
        return looks_like_references(self.refs)


def _entry(row: Row, columns: Columns) -> Entry:
    return Entry(row, columns, columns.cell(row, "refs"), columns.cell(row, "quantity"))


class Caption(NamedTuple):
    row: Row
    reason: str  # a marked message, still in English


class EntryReader:
    def __init__(self, headers: Headers, problems: list[Problem], warnings: list[Problem]) -> None:
        self._headers = headers
        self._problems = problems
        self._warnings = warnings
        self.columns: list[Columns] = []  # of each header, in order
        self._listed: list[Entry | Caption] = []
        self._titles: set[str] = set()

    def read(self, sheets: list[Sheet]) -> list[Entry | Caption]:
        for sheet in sheets:
            self._sheet(sheet)
        return list(_without_collated(_with_headings(self._listed)))

    def _is_entry(self, row: Row) -> bool:
        """Under the latest header, whether the row has references and something beside them."""
        return (
            bool(self.columns)
            and looks_like_references(self.columns[-1].cell(row, "refs"))
            and _filled(row) > 1
        )

    def _is_header(self, row: Row) -> bool:
        return not self._is_entry(row) and bool(self._headers.score(row.cells))

    def _sheet(self, sheet: Sheet) -> None:
        start = next((at for at, row in enumerate(sheet) if self._is_header(row)), len(sheet))
        if self._goes_on([row for row in sheet[:start] if any(row.cells)]):
            start = 0
        elif start == len(sheet):
            self._pass_over([row for row in sheet if any(row.cells)])
            return
        self._titles.update(map(captions.shape_of, sheet[:start]))
        lengths = Counter(map(len, filter(any, [row.cells for row in sheet[start:]])))
        usual = max(lengths, key=lengths.__getitem__)
        open_entry = False
        for at, row in enumerate(sheet[start:], start):
            entry = _entry(row, self.columns[-1]) if self.columns else None
            if entry and looks_like_references(entry.refs) and _filled(row) > 1:  # as nearly every row is
                self._check_width(row, usual)
                if not (open_entry and self._joins(entry)):
                    self._listed.append(entry)
                open_entry = True
            elif not any(row.cells):
                open_entry = False
            elif self._is_header(row):
                below = sheet[at + 1 : at + _ROWS_SAMPLED]
                self.columns.append(self._headers.read(row, below, self._problems, self._warnings))
            elif entry:
                self._check_width(row, usual)
                open_entry = self._row(entry, open_entry)
        for row in filter(self._is_entry, sheet[:start]):
            self._warn(row, tr("this row looks like a part but stands above the header"), tr("move it below"))

    def _goes_on(self, rows: list[Row]) -> bool:
        """Whether rows without a header of their own continue the list, and are not some other table."""
        if not any(map(self._is_entry, rows)):
            return False
        words = [cell for cell in rows[0].cells if cell]
        return self._is_entry(rows[0]) or len(words) < 2 or any(re.search(r"\d", cell) for cell in words)

    def _pass_over(self, rows: list[Row]) -> None:
        if rows:
            self._listed.append(Caption(rows[0], mark("a sheet with no header of a BOM")))
        if like := next((row for row in rows if any(map(looks_like_references, row.cells[:3]))), None):
            self._warn(
                like,
                tr("this sheet may list parts but has no header, so it is not read"),
                tr("if so, add one"),
            )

    def _check_width(self, row: Row, usual: int) -> None:
        """A separator outside quotes shifts the cells, even where the extra ones at the end are empty."""
        columns = self.columns[-1]
        if len(row.cells) <= columns.width:
            return
        letters = references.prefix(columns.cell(row, "refs"))
        shifted = letters and re.fullmatch(rf"{letters}[1-9]\d*", columns.cell(row, "value"))
        if any(row.cells[columns.width :]) or len(row.cells) > usual or shifted:
            self._problems.append(too_wide().at(row.location))

    def _row(self, entry: Entry, open_entry: bool) -> bool:
        """Lists the row. Says whether the next one may continue it."""
        row = entry.row
        if not entry.has_references:
            again = mark("a title") if captions.shape_of(row) in self._titles else None
            if reason := again or captions.caption(row, identified=entry.has(*_IDENTITY)):
                self._listed.append(Caption(row, reason))
                return False
        if open_entry and self._joins(entry):
            return True
        lone = _filled(row) == 1
        if lone and _is_whole_row(row.cells[0], in_refs=entry.has("refs")):
            what = "the row does not split into the header's columns"
            self._problems.append(
                Problem(row.location, what, "use the header's separator, and quote cells, not rows")
            )
        elif _describes_a_part(entry, lone=lone):
            self._listed.append(entry)
            return True
        elif _may_be_a_part(row):
            what = tr("the row has no reference or whole quantity, and is taken for a remark")
            self._warn(row, what, tr("if it is a part, add them"))
        self._listed.append(Caption(row, mark("a heading or a remark")))
        return False

    def _joins(self, entry: Entry) -> bool:
        """Joins the row to the latest entry, if it continues that."""
        last = self._listed[-1]
        if not isinstance(last, Entry) or not _continues(last, entry):
            return False
        self._listed[-1] = _entry(_joined(last.row, entry.row), last.columns)
        return True

    def _warn(self, row: Row, what: str, remedy: str) -> None:
        self._warnings.append(Problem(row.location, what, remedy))


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _may_be_a_part(row: Row) -> bool:
    text = row.text
    return bool(re.search(r"\d|/|^[A-Z]{2,6}$|^#\w+[!?]", text)) or (
        captions.names_a_part(text) and not text.lower().endswith("board")
    )


def _is_whole_row(cell: str, *, in_refs: bool) -> bool:
    """Whether a lone cell holds references and more, as when a row was pasted with another separator."""
    words = [word for word in re.split(r'[,;|"\s]+', cell) if word]
    is_reference = [looks_like_references(word) for word in words]
    starts_like_a_row = any(is_reference[:3]) and (is_reference[0] or words[0].isdigit())
    return starts_like_a_row and len(words) > 1 and not (in_refs and all(is_reference))


def _describes_a_part(entry: Entry, *, lone: bool) -> bool:
    if entry.has_references:
        return True
    if lone:
        return entry.has("value", "part_number") and not entry.row.cells[0]
    # Glue and wire come as "A/R" or as half a metre. The handbook counts them as zero.
    by_the_measure = re.fullmatch(
        r"(?i)A/?R|as req.*|\d*[.,]\d*[1-9].*|\d+ ?(?:m|mm|g|ml|м|г)", entry.quantity
    )
    return entry.has("refs") or (entry.has("quantity", "rate", "family", *_IDENTITY) and not by_the_measure)


def _continues(last: Entry, entry: Entry) -> bool:
    if (entry.quantity and last.quantity) or not last.refs:
        return False
    if not entry.refs:
        remark = "" if entry.has("quantity") else entry.cell("description") or entry.cell("notes")
        runs_on = entry.cell("name") or remark
        return (
            bool(runs_on)
            and not captions.names_a_part(runs_on)
            and not entry.has("value", "part_number", "rate")
        )
    # More references: the row above ends in mid-list, or the one quantity counts both rows.
    stated, in_mid_list = entry.quantity or last.quantity, last.refs.endswith((",", ";", "-", "...", "…"))
    if not (stated or in_mid_list) or (entry.cell("value") and last.cell("value")):
        return False
    if in_mid_list:
        return True
    try:
        both = len(references.split(f"{last.refs},{entry.refs}"))
    except RefusalError:
        return False  # reported with its own row
    alike = references.prefix(last.refs) == references.prefix(entry.refs)
    return alike and str(both) == stated


def _joined(first: Row, second: Row) -> Row:
    width = max(len(first.cells), len(second.cells))
    cells = tuple(f"{first.at(index)} {second.at(index)}".strip() for index in range(width))
    if max(map(len, cells)) > MAX_CELL_LENGTH:
        raise too_long(first.location)
    return Row(cells, first.location)


def _with_headings(listed: list[Entry | Caption]) -> Iterator[Entry | Caption]:
    """A heading describes the entries below it for as long as their references keep the same letters."""
    heading, letters = "", None
    for each in listed:
        if isinstance(each, Caption):
            if each.reason == captions.HEADING:
                heading, letters = each.row.text, None
            yield each
            continue
        if heading:
            own = references.prefix(each.refs)
            letters = own if letters is None else letters
            heading = heading if own == letters else ""
        yield replace(each, heading=heading) if heading else each


def _without_collated(listed: Iterator[Entry | Caption]) -> Iterator[Entry | Caption]:
    singly: set[str] = set()
    collated = False
    for each in listed:
        if isinstance(each, Caption):
            collated = collated or captions.text_of(each.row) == _COLLATED
        elif not collated:
            singly.add(each.refs)
        elif singly.issuperset(re.findall(r"[^, ]+", each.refs) or [None]):
            yield Caption(each.row, mark("repeats parts that are listed singly above"))
            continue
        yield each
