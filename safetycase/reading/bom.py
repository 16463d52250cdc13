"""A BOM export becomes lines of parts. No row below the header goes unaccounted for."""

import re
from collections.abc import Iterator
from pathlib import Path

from safetycase.model import quantities, references
from safetycase.model.document import Node, entries, scalar
from safetycase.model.parts import Attribute, Basis, Bom, BomLine, Kind, PartAttributes
from safetycase.model.problems import InputError, Location, Problem, RefusalError
from safetycase.model.record import Scope
from safetycase.reading.columns import Columns, header_score, read_header
from safetycase.reading.files import read_text
from safetycase.reading.fitting import is_fitted
from safetycase.reading.ratings import RATING_ROLES, rating_in, top_of_temperature_range
from safetycase.reading.recognition import Wording, recognise
from safetycase.reading.table import Row, read_table
from safetycase.reading.validation import validate

MAX_PARTS = 1_000_000

_TOTAL = re.compile(r"(?:grand |sub-?)?totals?\b(?: parts| components| quantity| qty)?:?", re.IGNORECASE)
_NUMBERED_REFERENCE = re.compile(r"[^\W\d]+(?:\d|\?)\S*")
_SPREADSHEET_ERROR = re.compile(r"#(?:REF!|N/A|NAME\?|VALUE!|DIV/0!|NUM!|NULL!)")
# KiCad 5 lists every part singly, and then again under this title.
_COLLATED = "collated components:"


def read_bom(path: Path) -> Bom:
    try:
        return parse_bom(read_text(path, path.name), path.name)
    except RefusalError as refusal:
        raise InputError([refusal.at(Location(path.name))]) from None


def parse_bom(text: str, file: str, language: str = "en") -> Bom:
    table = read_table(text, file, header_score)
    if not table:
        remedy = "give the table a header row with a column 'Reference', and 'Value' or 'family'"
        raise InputError([Problem(Location(file), "no header of a BOM was found", remedy)])
    reader = _Reader(table[0], Scope(language))
    lines = tuple(reader.lines(table[1:]))
    if not any(line.quantity for line in lines) and not reader.scope.problems:
        reader.scope.problems.append(Problem(table[0].location, "the BOM lists no part", "export it again"))
    if reader.scope.problems:
        raise InputError(reader.scope.problems)
    return Bom(file, lines, tuple(reader.warnings), reader.columns.unread)


class _Reader:
    def __init__(self, header: Row, scope: Scope) -> None:
        self.scope = scope
        self.warnings: list[Problem] = []
        self.columns: Columns = read_header(header, scope.problems, self.warnings)
        self._first_seen: dict[str, Location] = {}
        self._part_count = 0

    def lines(self, rows: list[Row]) -> Iterator[BomLine]:
        collated = False
        for row in rows:
            try:
                if header_score(row.cells):
                    self.columns = read_header(row, self.scope.problems, self.warnings)
                elif self._is_caption(row):
                    collated = collated or row.cells[0].lower() == _COLLATED
                    yield _no_part(row, "a heading or a total")
                elif collated and self._all_seen(row):
                    yield _no_part(row, "repeats parts that are listed singly above")
                else:
                    yield from self._parts(row)
            except RefusalError as refusal:
                self.scope.problems.append(refusal.at(row.location))
            if self._part_count > MAX_PARTS:
                raise InputError([Problem(row.location, f"the BOM has over {MAX_PARTS} parts", "check it")])

    def _is_caption(self, row: Row) -> bool:
        filled = [cell for cell in row.cells if cell]
        if any(map(_NUMBERED_REFERENCE.match, self.columns.cell(row, "refs").split()[:1])):
            return False
        if _TOTAL.fullmatch(filled[0]):
            return True
        # A lone cell is a heading, unless it stands where a part's value or number would.
        describes = any(self.columns.cells(row, role) for role in ("value", "part_number"))
        return len(filled) == 1 and (
            not describes or (bool(row.cells[0]) and not re.search(r"\d", filled[0]))
        )

    def _all_seen(self, row: Row) -> bool:
        refs = references.split(self.columns.cell(row, "refs"))
        return bool(refs) and all(references.canonical(ref) in self._first_seen for ref in refs)

    def _parts(self, row: Row) -> Iterator[BomLine]:
        columns = self.columns
        self._refuse_damage(row)
        fitted = is_fitted(row, columns, self.warnings)
        refs, quantity = self._count(row, fitted)
        self._part_count += quantity
        self._note_repeats(refs, row.location, fitted)
        stated = self._attributes(row)
        wording = Wording(
            value=columns.cell(row, "value"),
            description=" ".join(columns.cells(row, "description") + columns.cells(row, "value")[1:]),
            footprint=columns.cell(row, "footprint"),
            part_number=columns.cell(row, "part_number"),
            notes=" ".join(columns.cells(row, "notes")),
        )
        # One row may group different kinds that share a value, such as R29 and the thermistor RT1.
        groups: dict[str, list[str]] = {} if refs else {"": []}
        for ref in refs:
            groups.setdefault(references.prefix(ref), []).append(ref)
        unnamed = quantity - len(refs)
        for prefix, group in groups.items():
            found = recognise(prefix, wording, row.location, mixed=len(groups) > 1)
            declared_part = "family" in stated or "rate" in stated
            yield BomLine(
                refs=tuple(group),
                quantity=len(group) + unnamed,
                value=wording.value,
                description=wording.description,
                footprint=wording.footprint,
                part_number=wording.part_number,
                kind=found.kind,
                attributes=found.attributes | stated,
                fitted=fitted,
                excluded="not fitted" if not fitted else None if declared_part else found.not_a_part,
                location=row.location,
            )
            unnamed = 0

    def _refuse_damage(self, row: Row) -> None:
        if any(row.cells[self.columns.width :]):
            raise RefusalError(
                "the row has more cells than the header", "put a cell that holds the separator in quotes"
            )
        for role in ("refs", "quantity", "value"):
            if _SPREADSHEET_ERROR.fullmatch(cell := self.columns.cell(row, role)):
                raise RefusalError(f"a cell holds the spreadsheet error {cell}", "put its value back")

    def _count(self, row: Row, fitted: bool) -> tuple[tuple[str, ...], int]:
        """The references and the number of parts. Where they disagree, the larger count stands."""
        refs = references.split(self.columns.cell(row, "refs"))
        widened = tuple(each for ref in refs for each in references.as_short_range(ref) or (ref,))
        cell = re.sub(r"(?i) ?(?:pcs|pc|шт)\.?$", "", self.columns.cell(row, "quantity"))
        if not fitted:
            return refs, len(refs) or 1
        if not cell:
            if widened != refs:
                self._warn(
                    row, "a reference may be a range and is counted as one", "write R1-R4, or a quantity"
                )
            elif not refs:
                self._warn(row, "the row has no reference or quantity and is counted once", "add them")
            return widened, len(widened) or 1
        try:
            quantity = 0 if quantities.parse_number(cell) == 0 else quantities.parse_count(cell)
        except RefusalError:
            raise RefusalError(f"the quantity '{cell}' is not a whole number", "correct it") from None
        if quantity == len(widened):
            refs = widened
        counted = max(quantity, len(refs), 1)
        if quantity != counted or 0 < len(refs) < counted:
            what = f"the quantity is {quantity} but the row names {len(refs)}, so {counted} are counted"
            self._warn(row, what, "make them agree, or mark the row DNP")
        return refs, counted

    def _note_repeats(self, refs: tuple[str, ...], location: Location, fitted: bool) -> None:
        repeated = []
        for ref in refs:
            if references.canonical(ref) in self._first_seen and fitted:
                repeated.append(ref)
            self._first_seen.setdefault(references.canonical(ref), location)
        if repeated:
            first = self._first_seen[references.canonical(repeated[0])].line
            what = f"{references.compact(repeated)} already stands on line {first} and is counted again"
            self.warnings.append(Problem(location, what, "give each part a reference of its own"))

    def _attributes(self, row: Row) -> dict[str, Attribute]:
        ratings = {
            name: Attribute(rating, row.location, Basis.BOM)
            for role, name in RATING_ROLES.items()
            if (rating := rating_in(name, self._with_unit(row, self.columns.roles.get(role, ())))) is not None
        }
        cells: dict[str, Node] = {}
        for name, index in self.columns.attributes.items():
            cell = self._with_unit(row, (index,))
            # Distributors call the rated range "Operating Temperature".
            if name == "operating_temperature" and (top := top_of_temperature_range(cell)) is not None:
                ratings["rated_temperature"] = Attribute(top, row.location, Basis.BOM)
            elif cell not in ("", "~", "-"):
                cells[name] = scalar(cell, row.location)
        record = validate(PartAttributes, entries(cells, row.location), "row", self.scope) if cells else None
        return ratings | (record.stated(Basis.BOM) if record else {})

    def _with_unit(self, row: Row, indices: tuple[int, ...]) -> str:
        for index in indices:
            if index < len(row.cells) and (cell := row.cells[index]):
                bare = re.fullmatch(r"[-+\d.,eE ]+", cell) and index in self.columns.units
                return f"{cell} {self.columns.units[index]}" if bare else cell
        return ""

    def _warn(self, row: Row, what: str, remedy: str) -> None:
        self.warnings.append(Problem(row.location, what, remedy))


def _no_part(row: Row, reason: str) -> BomLine:
    text = " ".join(cell for cell in row.cells if cell)
    return BomLine((), 0, text, "", "", "", Kind(), {}, False, reason, row.location)
