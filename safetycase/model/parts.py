"""BOM lines, part attributes, and the rules that supply what a CAD export lacks."""

import re
from collections.abc import Callable, Iterator, Mapping
from enum import IntEnum
from functools import partial
from typing import Annotated, NamedTuple

from safetycase.model import quantities
from safetycase.model.document import Entries
from safetycase.model.fields import (
    POSITIVE,
    Count,
    Environment,
    Flag,
    Number,
    PositiveRate,
    Prose,
    Refs,
    Share,
    Temperature,
    Text,
    UnitName,
    Word,
    above_zero,
    parsed,
    parsed_in_language,
    text_of,
)
from safetycase.model.frozen import frozen
from safetycase.model.problems import Location, Problem, RefusalError
from safetycase.model.record import Record, exactly_one
from safetycase.model.shapes import PlainValidator

Voltage = Annotated[float, parsed(quantities.parse_voltage)]
Current = Annotated[float, parsed(quantities.parse_current)]
Power = Annotated[float, parsed(quantities.parse_power)]


Coefficients = tuple[tuple[str, float], ...]


def _coefficients(node: object) -> Coefficients:
    """{Kp: 0.4, Ke: 2} in a rule, or "Kp=0.4; Ke=2" in a BOM cell."""
    if isinstance(node, dict):
        pairs = [(str(name), text_of(value)) for name, value in node.items()]
    else:
        cells = re.split(r";|,? (?=[^\W\d]\w* ?[=:])", text_of(node))
        pairs = [
            (name.strip(), value)
            for name, _, value in (cell.replace(":", "=").partition("=") for cell in cells)
            if name
        ]
    if not pairs or not all(value for _, value in pairs) or len(dict(pairs)) < len(pairs):
        raise RefusalError("each coefficient needs one value", "write {Kp: 0.4, Ke: 2}, or Kp=0.4; Ke=2")
    return tuple((name, above_zero(quantities.parse_number(value))) for name, value in pairs)


class Basis(IntEnum):
    """Who says so. The higher basis wins."""

    INFERRED = 0
    BROAD_RULE = 1
    BOM = 2
    NAMED_RULE = 3


class Attribute(NamedTuple):
    value: float | str | Text | Coefficients
    location: Location
    basis: Basis
    # From a column that may be a supplier's own, such as "Style": a word that is not known is no error.
    tentative: bool = False


# From a tuple of all four fields, in half the constructor's time. A large BOM needs 100,000.
attribute_of: Callable[[tuple[object, Location, Basis, bool]], Attribute] = partial(tuple.__new__, Attribute)


class PartAttributes(Record):
    """The names that serve both as BOM columns and in `parts` rules."""

    family: Word | None = None
    style: Word | None = None
    value: Word | None = None
    fitted: Flag | None = None
    rate: PositiveRate | None = None
    source: Prose | None = None
    quality: Word | None = None
    environment: Environment | None = None
    stress: Annotated[float, parsed(quantities.parse_ratio)] | None = None
    operating_temperature: Temperature | None = None
    rated_temperature: Temperature | None = None
    rated_ambient: Temperature | None = None
    case_temperature: Temperature | None = None
    temperature_rise: Annotated[float, parsed(quantities.parse_temperature_rise)] | None = None
    thermal_resistance: Annotated[float, parsed(quantities.parse_thermal_resistance)] | None = None
    operating_power: Power | None = None
    rated_power: Annotated[Power, POSITIVE] | None = None
    operating_voltage: Voltage | None = None
    rated_voltage: Annotated[Voltage, POSITIVE] | None = None
    operating_current: Current | None = None
    rated_current: Annotated[Current, POSITIVE] | None = None
    channels: Count | None = None
    contact: Word | None = None
    ohms_per_volt: Number | None = None
    gates: Count | None = None
    transistors: Count | None = None
    bits: Annotated[int, parsed(quantities.parse_bits)] | None = None
    pins: Count | None = None
    encapsulation: Word | None = None
    years_in_production: Number | None = None
    screening_points: Count | None = None
    write_cycles: Count | None = None
    error_correction: Word | None = None
    contact_form: Word | None = None
    load_type: Word | None = None
    cycling_rate: Annotated[float, parsed_in_language(quantities.parse_cycling_rate)] | None = None
    contact_gauge: Word | None = None
    poles: Count | None = None
    used_as_switch: Flag | None = None
    operating_frequency: Annotated[float, parsed(quantities.parse_frequency), POSITIVE] | None = None
    output_power: Annotated[Power, POSITIVE] | None = None
    duty_cycle: Share | None = None
    matching: Word | None = None
    metallisation: Word | None = None
    characters: Count | None = None
    winding_weight: Annotated[float, parsed(quantities.parse_weight), POSITIVE] | None = None
    frame_size: Count | None = None
    brushes: Count | None = None
    plated_holes: Count | None = None
    hand_soldered_holes: Number | None = None
    circuit_planes: Count | None = None
    current_type: Word | None = None
    lambda0: PositiveRate | None = None
    coefficients: Annotated[Coefficients, PlainValidator(_coefficients)] | None = None

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        if "rate" in given:
            yield from exactly_one(given, ("rate", "lambda0"))

    def stated(self, basis: Basis) -> dict[str, Attribute]:
        return {
            name: Attribute(getattr(self, name), self.location_of(name), basis)
            for name in sorted(self.stated_keys - {"match"})
        }


# What the project's `columns` may say that a BOM's column holds.
ATTRIBUTE_COLUMNS = tuple(name for name in PartAttributes.declared_keys if name not in ("value", "fitted"))
IGNORED = "ignore"
COLUMN_ROLES = (
    "refs", "quantity", "value", "description", "footprint", "part_number", "notes", "fitted", "not_fitted",
    *ATTRIBUTE_COLUMNS, IGNORED,
)  # fmt: skip


class Match(Record):
    """Every key that is given must hold. With no key, every part matches."""

    unit: UnitName | None = None
    refs: Refs | None = None
    part_number: Word | None = None
    family: Word | None = None
    value: Word | None = None
    footprint: Word | None = None


class PartRule(PartAttributes):
    match: Match

    @property
    def basis(self) -> Basis:
        return Basis.NAMED_RULE if self.match.refs or self.match.part_number else Basis.BROAD_RULE

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        yield from super().conflicts(given)
        match = given.get("match")
        if set(given) == {"match"}:
            yield Problem(given.location, "the rule sets nothing", "add an attribute beside 'match'")
        if "fitted" in given and isinstance(match, Entries) and not {"refs", "part_number"} & set(match):
            yield Problem(
                given.key_location("fitted"),
                "'fitted' is set by a rule that names no part",
                "match on 'refs' or 'part_number'",
            )


class Kind(NamedTuple):
    """What recognition made of a BOM line. Of several families or styles, the worst rate is taken."""

    families: tuple[str, ...] = ()
    styles: tuple[str, ...] = ()
    basis: Basis = Basis.INFERRED
    # What is uncertain about it, and, where that leaves no family, one that bounds the rate from above.
    doubt: str = ""
    bounding_family: str = ""


@frozen
class BomLine:
    """Parts of one kind from one row. The quantity is never below the number of references."""

    refs: tuple[str, ...]
    quantity: int
    value: str
    footprint: str
    part_number: str
    kind: Kind
    attributes: Mapping[str, Attribute]
    fitted: bool
    excluded: str | None  # why the line is no part of the unit
    location: Location
    description: str = ""


@frozen
class Bom:
    file: str
    lines: tuple[BomLine, ...]
    # What looked wrong, and was read on the safe side.
    warnings: tuple[Problem, ...]
    unread_columns: tuple[str, ...]
