"""BOM lines, part attributes, and the rules that supply what a CAD export lacks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Annotated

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
    Rate,
    Refs,
    Temperature,
    Text,
    UnitName,
    Word,
    parsed,
)
from safetycase.model.problems import Location, Problem
from safetycase.model.record import Record

Voltage = Annotated[float, parsed(quantities.parse_voltage)]
Current = Annotated[float, parsed(quantities.parse_current)]
Power = Annotated[float, parsed(quantities.parse_power)]


class Basis(IntEnum):
    """Who says so. The higher basis wins."""

    INFERRED = 0
    BROAD_RULE = 1
    BOM = 2
    NAMED_RULE = 3


@dataclass(frozen=True)
class Attribute:
    value: float | str | Text
    location: Location
    basis: Basis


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
    load: Word | None = None
    cycling_rate: Rate | None = None
    contact_gauge: Word | None = None

    def stated(self, basis: Basis) -> dict[str, Attribute]:
        return {
            name: Attribute(getattr(self, name), self.location_of(name), basis)
            for name in sorted(self.model_fields_set - {"match"})
        }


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
        match = given.get("match")
        if set(given) == {"match"}:
            yield Problem(given.location, "the rule sets nothing", "add an attribute beside 'match'")
        if "fitted" in given and isinstance(match, Entries) and not {"refs", "part_number"} & set(match):
            yield Problem(
                given.key_location("fitted"),
                "'fitted' is set by a rule that names no part",
                "match on 'refs' or 'part_number'",
            )


@dataclass(frozen=True)
class Kind:
    """What recognition made of a BOM line. Of several families or styles, the worst rate is taken."""

    families: tuple[str, ...] = ()
    styles: tuple[str, ...] = ()
    basis: Basis = Basis.INFERRED
    # Where no family is certain: why, and the family that would bound the rate from above.
    doubt: str = ""
    bounding_family: str = ""


@dataclass(frozen=True)
class BomLine:
    """Parts of one kind from one row. The quantity is never below the number of references."""

    refs: tuple[str, ...]
    quantity: int
    value: str
    description: str
    footprint: str
    part_number: str
    kind: Kind
    attributes: Mapping[str, Attribute]
    fitted: bool
    excluded: str | None  # why the line is no part of the unit
    location: Location


@dataclass(frozen=True)
class Bom:
    file: str
    lines: tuple[BomLine, ...]
    # What looked wrong, and was read on the safe side.
    warnings: tuple[Problem, ...]
    unread_columns: tuple[str, ...]
