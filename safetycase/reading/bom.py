"""A BOM export becomes lines of parts. No row below the header goes unaccounted for."""

import re
from collections.abc import Container, Mapping, Sequence
from itertools import chain

from safetycase.model import quantities, references
from safetycase.model.language import tr
from safetycase.model.parts import ATTRIBUTE_COLUMNS, Bom, BomLine, Kind
from safetycase.model.problems import InputError, Location, Problem, RefusalError
from safetycase.model.record import Scope
from safetycase.reading.attribute_cells import RATING_COLUMNS, AttributeReader
from safetycase.reading.columns import NOTHING, Columns, Headers
from safetycase.reading.entries import Caption, Entry, EntryReader
from safetycase.reading.files import File
from safetycase.reading.fitting import is_fitted, may_be_a_marker
from safetycase.reading.patterns import cells_like, for_outlines
from safetycase.reading.recognition import letters_of, recognise
from safetycase.reading.recognition_evidence import Wording
from safetycase.reading.rows import DATE, SPREADSHEET_ERROR
from safetycase.reading.table import read_table

MAX_PARTS = 1_000_000

_DECISIVE = ("refs", "quantity", "value", "name", "fitted", "not_fitted", *ATTRIBUTE_COLUMNS)
_FIGURED = ("refs", "value", *RATING_COLUMNS)
# The last is a long part number, rounded.
_SPOILT = re.compile(rf"(?P<error>{SPREADSHEET_ERROR})|(?P<date>{DATE})|\d[.,]\d+E\+\d\d")
_MAYBE_SPOILT = for_outlines(_SPOILT.pattern)
_WORDED = ("value", "name", "part_number", "library", "description", "footprint", "notes")
# What a CAD tool writes where a value is missing: Altium's parameter names, KiCad's template text.
_NO_VALUE = re.compile(r"=\w+|\*|Val\*\*|(?:(?:\[NoValue\]|[A-Z]+_FOOTPRINT)(?:, |$))+")
_PIECES = re.compile(r"(?i) ?(?:pcs|pc|ea|шт)\.?$| ?\(DN[A-Z]\)")

ColumnMapping = Mapping[str, Sequence[str]]


def read_bom(file: File, mapping: ColumnMapping | None = None, language: str = "en") -> Bom:
    headers, reader = Headers(mapping or {}), _LineReader(Scope(language))
    problems = reader.scope.problems
    table = EntryReader(headers, problems, reader.warnings)
    lines = tuple(reader.lines(table.read(read_table(file, headers.score))))
    if not table.columns:
        remedy = (
            "give it a header row with 'Reference' and 'Value', or say what its columns hold under 'columns'"
        )
        problems.append(Problem(Location(file.name), "no header of a BOM was found", remedy))
    elif not problems and not any(line.quantity for line in lines):
        problems.append(Problem(Location(file.name), "the BOM lists no part", "export it again"))
    if problems:
        raise InputError(problems)
    unread = dict.fromkeys(name for columns in table.columns for name in columns.unread)
    return Bom(file.name, lines, tuple(dict.fromkeys(reader.warnings)), tuple(unread))


class _LineReader:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.warnings: list[Problem] = []
        self._first_seen: dict[str, Location] = {}
        self._attributes = AttributeReader(scope, self.warnings)
        self._part_count = 0

    def lines(self, listed: Sequence[Entry | Caption]) -> list[BomLine]:
        # Few cells need a closer look, and the whole table is searched for them at once.
        odd = cells_like([*chain.from_iterable([each.row.cells for each in listed])], _may_be_odd)
        wordings = _WordingReader(blank=NOTHING.union(filter(_NO_VALUE.fullmatch, odd)))
        lines = []
        for each in listed:
            cells, location = each.row.cells, each.row.location
            if isinstance(each, Caption):
                lines.append(
                    BomLine((), 0, each.row.text, "", "", Kind(), {}, False, tr(each.reason), location)
                )
                continue
            try:
                lines += self._parts(each, wordings.read(each), is_odd=not odd.isdisjoint(cells))
            except RefusalError as refusal:
                self.scope.problems.append(refusal.at(location))
            if self._part_count > MAX_PARTS:
                raise InputError([Problem(location, f"the BOM has over {MAX_PARTS} parts", "check it")])
        return lines

    def _parts(self, entry: Entry, wording: Wording, *, is_odd: bool) -> list[BomLine]:
        location = entry.row.location
        if is_odd:
            self._check_spoilt(entry)
        fitted = is_fitted(entry, self.warnings, may_be_marked=is_odd)
        refs, quantity = self._count(entry, fitted)
        self._part_count += quantity
        if fitted:
            self._note_repeats(refs, location)
        stated = self._attributes.read(entry)
        groups = _by_letters(refs)
        lines, unnamed = [], quantity - len(refs)
        for letters, group in groups.items():
            kind, attributes, not_a_part = recognise(
                letters, wording, location, mixed=len(groups) > 1, eskd=entry.columns.eskd
            )
            attributes |= stated
            line = BomLine(
                group,
                len(group) + unnamed,
                wording.value,
                wording.footprint,
                wording.part_number,
                kind,
                attributes,
                fitted,
                not_a_part if fitted else tr("not fitted"),
                location,
                wording.description or wording.library,
            )
            lines.append(line)
            unnamed = 0
        return lines

    def _check_spoilt(self, entry: Entry) -> None:
        """A cell that counts or rates the part must be sound. One that only describes it gives a warning."""
        for role in entry.columns.indices:
            for at, cell in enumerate(entry.columns.cells(entry.row, role) if role != "notes" else ()):
                found = _SPOILT.fullmatch(cell)
                dated = role in _FIGURED and entry.cell("refs")
                if not found or not (found["error"] or (dated if found["date"] else role == "part_number")):
                    continue
                if role in _DECISIVE and not at:
                    what = f"the spreadsheet has put {cell} in place of the {role}"
                    raise RefusalError(what, "type the value again, as text, and save the file")
                what = tr("the spreadsheet has put {cell} in place of the {role}", cell=cell, role=role)
                self._warn(entry, what, tr("type the value again, as text, and save the file"))

    def _count(self, entry: Entry, fitted: bool) -> tuple[tuple[str, ...], int]:
        """The references and the number of parts. Where they disagree, the larger count stands."""
        named, cell = entry.refs, entry.quantity
        if cell in ("", "1") and named.isalnum():  # one reference, as most rows have
            return ((named,) if named.isascii() else references.split(named)), 1
        refs = () if named.upper() == "N/A" else references.split(named)
        widened, cell = references.with_short_ranges(refs), _PIECES.sub("", cell)
        if not fitted:
            return refs, len(refs) or 1
        if not cell:
            if widened != refs:
                what = tr("a reference may be a range, so {count} parts are counted", count=len(widened))
                self._warn(entry, what, tr("write R1-R4, or give a quantity"))
            elif any(map(references.may_hide_several, refs)):
                self._warn(
                    entry,
                    tr("a reference may name several parts, and is counted as one"),
                    tr("give a quantity"),
                )
            elif not refs:
                self._warn(
                    entry, tr("the row has no reference or quantity and is counted once"), tr("add them")
                )
            return widened, len(widened) or 1
        try:
            quantity = 0 if quantities.parse_number(cell) == 0 else quantities.parse_count(cell)
        except RefusalError:
            raise RefusalError(f"the quantity '{cell}' is not a whole number", "correct it") from None
        if quantity == len(widened):
            refs = widened
        counted = max(quantity, len(refs), 1)
        if quantity != counted or 0 < len(refs) < counted:
            what = tr(
                "the quantity is {quantity} but the row names {named}, so {counted} are counted",
                quantity=quantity,
                named=len(refs),
                counted=counted,
            )
            self._warn(entry, what, tr("make them agree, or mark the row DNP"))
        return refs, counted

    def _note_repeats(self, refs: tuple[str, ...], location: Location) -> None:
        repeated = []
        for ref in refs:
            if (name := references.canonical(ref)) in self._first_seen:
                repeated.append(ref)
            else:
                self._first_seen[name] = location
        if repeated:
            first = self._first_seen[references.canonical(repeated[0])]
            what = tr(
                "{refs} already stands at {first} and is counted again",
                refs=references.compact(repeated),
                first=first,
            )
            self.warnings.append(Problem(location, what, tr("give each part a reference of its own")))

    def _warn(self, entry: Entry, what: str, remedy: str) -> None:
        self.warnings.append(Problem(entry.row.location, what, remedy))


def _may_be_odd(outlined: str) -> object:
    return _MAYBE_SPOILT.fullmatch(outlined) or _NO_VALUE.fullmatch(outlined) or may_be_a_marker(outlined)


def _by_letters(refs: tuple[str, ...]) -> dict[str, tuple[str, ...]]:
    """One row may group different kinds that share a value, such as R29 and the thermistor RT1."""
    if len(refs) < 2:
        return {letters_of(refs[0]) if refs else "": refs}
    groups: dict[str, list[str]] = {}
    for ref in refs:
        groups.setdefault(letters_of(ref), []).append(ref)
    return {letters: tuple(group) for letters, group in groups.items()}


class _WordingReader:
    def __init__(self, blank: Container[str]) -> None:
        self._blank = blank
        self._header: Columns | None = None
        self._worded: list[tuple[int, int]] = []  # under that header: a role's place in _WORDED, and a column

    def read(self, entry: Entry) -> Wording:
        cells, header = entry.row.cells, entry.columns
        if header is not self._header:
            self._header = header
            self._worded = [
                (at, index) for at, role in enumerate(_WORDED) for index in header.indices.get(role, ())
            ]
        texts: list[tuple[str, ...]] = [()] * len(_WORDED)
        for at, index in self._worded:
            if index < len(cells) and cells[index] not in self._blank:
                texts[at] += (cells[index],)
        values, names, numbers, libraries, descriptions, footprints, notes = texts
        value = values[0] if values else ""
        if names or len(values) > 1:
            # Of several columns that could hold the value, the best one does, and the others are remarks.
            if names and not (values and value == entry.row.at(header.indices["value"][0])):
                value = names[0]
            descriptions = (*filter(value.__ne__, names), *descriptions)
            notes = (*filter(value.__ne__, values), *notes)
        return Wording(
            value,
            numbers[0] if numbers else "",
            " ".join(libraries),
            " ".join(descriptions),
            entry.heading,
            footprints[0] if footprints else "",
            " ".join(notes),
        )
