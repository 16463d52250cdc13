"""The attributes that a BOM row states in columns of their own."""

import re
from functools import cache
from typing import Any

from safetycase.model.document import Node, entries, scalar
from safetycase.model.language import tr
from safetycase.model.parts import ATTRIBUTE_COLUMNS, Attribute, Basis, PartAttributes, attribute_of
from safetycase.model.problems import Location, Problem
from safetycase.model.record import Scope
from safetycase.model.shapes import Reader, ValidationError, reader_of
from safetycase.reading.columns import NOTHING, Columns
from safetycase.reading.entries import Entry
from safetycase.reading.ratings import rating_in, top_of_range
from safetycase.reading.validation import validate

RATING_COLUMNS = {
    "voltage_rating": ("rated_voltage", "V"),
    "power_rating": ("rated_power", "W"),
    "current_rating": ("rated_current", "A"),
    "temperature_rating": ("rated_ambient", "C"),
}
_RATED_RANGES = {"operating_temperature": "rated_ambient", "operating_voltage": "rated_voltage"}
_BOM = Basis.BOM
_MARKED = re.compile(r"(?P<thousands>[1-9]\d{0,2}\.\d{3}(?![\deE]))|\d+,\d")


@cache
def _field(name: str) -> Reader:
    return reader_of(PartAttributes.declared_keys[name].annotation)


# A role, its only column or else None, whether it is tentative, and the values of its sound cells so far.
_Column = tuple[str, int | None, bool, dict[str, Any]]


class AttributeReader:
    def __init__(self, scope: Scope, warnings: list[Problem]) -> None:
        self._scope = scope
        self._warnings = warnings
        self._header: Columns | None = None
        self._columns: list[_Column] = []  # under that header
        self._passed_over: set[str] = set()
        self._with_comma: set[str] = set()
        self._maybe_thousands: dict[str, tuple[str, Location]] = {}

    def read(self, entry: Entry) -> dict[str, Attribute]:
        row, header = entry.row, entry.columns
        if header is not self._header:
            self._start(header)
        if not self._columns:
            return {}
        cells, location = row.cells + ("",) * (header.width - len(row.cells)), row.location
        stated: dict[str, Attribute] = {}
        ratings: dict[str, float | None] = {}
        unusable = []
        for role, index, tentative, values in self._columns:
            cell = header.cell(row, role) if index is None else cells[index]
            if cell in values:
                stated[role] = attribute_of((values[cell], location, _BOM, tentative))
            elif role in RATING_COLUMNS:
                name, unit = RATING_COLUMNS[role]
                ratings[name] = rating_in(name, header.with_unit(cell, role, unit))
            elif cell not in NOTHING:
                text = header.with_unit(cell, role) if header.units else cell
                # Distributors call a rated range "Operating Temperature" or "Operating Voltage".
                rating = _RATED_RANGES.get(role) if role in header.loosely_named else None
                if rating and (top := top_of_range(rating, text)):
                    ratings[rating] = top
                elif (value := self._value(role, text, location)) is not None:
                    values[cell] = value
                    stated[role] = attribute_of((value, location, _BOM, tentative))
                elif tentative:
                    self._pass_over(role, text, location)
                else:
                    unusable.append(role)
        if unusable or ("rate" in stated and "lambda0" in stated):
            self._refuse(entry, [*stated, *unusable])
        for name, figure in ratings.items():
            if figure and name not in stated:
                stated[name] = Attribute(figure, location, _BOM)
        return stated

    def _start(self, header: Columns) -> None:
        self._header = header
        self._columns = [
            (role, indices[0] if len(indices) == 1 else None, header.is_tentative(role), {})
            for role, indices in header.indices.items()
            if role in RATING_COLUMNS or role in ATTRIBUTE_COLUMNS
        ]

    def _refuse(self, entry: Entry, roles: list[str]) -> None:
        """The whole record says what is wrong, in the words that a rule would get."""
        row, header = entry.row, entry.columns
        nodes: dict[str, Node] = {role: scalar(header.quantity(row, role), row.location) for role in roles}
        validate(PartAttributes, entries(nodes, row.location), "row", self._scope)

    def _value(self, name: str, cell: str, location: Location) -> Any:
        """None where the cell is unusable."""
        try:
            value = _field(name)(cell, name, self._scope)
        except ValidationError:
            return None
        if isinstance(value, (float, int)) and (found := _MARKED.match(cell)):
            self._note_mark(name, cell, location, thousands=bool(found["thousands"]))
        return value

    def _note_mark(self, name: str, cell: str, location: Location, *, thousands: bool) -> None:
        """In a column with decimal commas, 1.250 may be a thousand times what it seems."""
        if thousands:
            self._maybe_thousands.setdefault(name, (cell, location))
        else:
            self._with_comma.add(name)
        if name in self._with_comma and name in self._maybe_thousands:
            first, place = self._maybe_thousands[name]
            what = f"{name}: the point in '{first}' may mark thousands, since the column has decimal commas"
            self._scope.problems.append(Problem(place, what, "use one decimal mark, and none for thousands"))

    def _pass_over(self, role: str, cell: str, location: Location) -> None:
        if role not in self._passed_over:
            self._passed_over.add(role)
            what = tr(
                "cells such as '{cell}' cannot be read as {role}, and are passed over", cell=cell, role=role
            )
            self._warnings.append(Problem(location, what, tr("correct them, or name the column as 'ignore'")))
