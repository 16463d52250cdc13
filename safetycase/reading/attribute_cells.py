"""The attributes that a BOM row states in columns of their own."""

import re
from functools import cache
from typing import Any

from safetycase.model.document import Node, entries, scalar
from safetycase.model.language import tr
from safetycase.model.parts import ATTRIBUTE_COLUMNS, Attribute, Basis, PartAttributes
from safetycase.model.problems import Location, Problem
from safetycase.model.record import Scope
from safetycase.model.shapes import TypeAdapter, ValidationError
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
_ATTRIBUTES = frozenset(ATTRIBUTE_COLUMNS)
_MARKED = re.compile(r"(?P<thousands>[1-9]\d{0,2}\.\d{3}(?![\deE]))|\d+,\d")


@cache
def _field(name: str) -> TypeAdapter[Any]:
    declared: Any = PartAttributes.model_fields[name].annotation
    return TypeAdapter(declared)


class AttributeReader:
    def __init__(self, scope: Scope, warnings: list[Problem]) -> None:
        self._scope = scope
        self._warnings = warnings
        self._values: dict[tuple[str, str], Any] = {}  # by attribute and cell; None where it is unusable
        self._passed_over: set[str] = set()
        self._with_comma: set[str] = set()
        self._maybe_thousands: dict[str, tuple[str, Location]] = {}

    def read(self, entry: Entry) -> dict[str, Attribute]:
        row, columns = entry.row, entry.columns
        location = row.location
        ratings: dict[str, float | None] = {}
        cells: dict[str, str] = {}
        stated: dict[str, Attribute] = {}
        for role in columns.indices:
            if role in RATING_COLUMNS:
                name, unit = RATING_COLUMNS[role]
                ratings[name] = rating_in(name, columns.quantity(row, role, unit))
            elif role in _ATTRIBUTES and (cell := columns.quantity(row, role)):
                # Distributors call a rated range "Operating Temperature" or "Operating Voltage".
                rating = _RATED_RANGES.get(role) if role in columns.loosely_named else None
                if rating and (top := top_of_range(rating, cell)):
                    ratings[rating] = top
                elif (value := self._value(role, cell, location)) is not None:
                    cells[role] = cell
                    stated[role] = Attribute(value, location, Basis.BOM, columns.is_tentative(role))
                elif columns.is_tentative(role):
                    self._pass_over(role, cell, location)
                else:
                    cells[role] = cell
        if len(stated) < len(cells) or ("rate" in cells and "lambda0" in cells):
            # The whole record says what is wrong, in the words that a rule would get.
            nodes: dict[str, Node] = {role: scalar(cell, location) for role, cell in cells.items()}
            validate(PartAttributes, entries(nodes, location), "row", self._scope)
        for name, figure in ratings.items():
            if figure and name not in stated:
                stated[name] = Attribute(figure, location, Basis.BOM)
        return stated

    def _value(self, name: str, cell: str, location: Location) -> Any:
        if (name, cell) not in self._values:
            try:
                self._values[name, cell] = _field(name).validate_python(cell, context=self._scope)
                if isinstance(self._values[name, cell], (float, int)):
                    self._note_mark(name, cell, location)
            except ValidationError:
                self._values[name, cell] = None
        return self._values[name, cell]

    def _note_mark(self, name: str, cell: str, location: Location) -> None:
        """In a column with decimal commas, 1.250 may be a thousand times what it seems."""
        if not (found := _MARKED.match(cell)):
            return
        if found["thousands"]:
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
