"""A project: its identity, conditions, units, ageing, functions and standards."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated

from pydantic import AfterValidator

from safetycase.model import quantities
from safetycase.model.blocks import Block, Diagnostic, Repair
from safetycase.model.document import Entries
from safetycase.model.fields import (
    LANGUAGES,
    POSITIVE,
    BlockCounts,
    Environment,
    Factor,
    Interval,
    Number,
    PositiveRate,
    Prose,
    Rate,
    Refs,
    Share,
    Temperature,
    UnitName,
    Word,
    one_of,
    parsed,
)
from safetycase.model.parts import Bom, PartRule
from safetycase.model.problems import Problem, RefusalError
from safetycase.model.record import Record, exactly_one

MAX_SERVICE_YEARS = 200
DSTU_NUMERALS = {1: "I", 2: "II", 3: "III", 4: "IV"}


def _dstu_level(text: str) -> int:
    for level, numeral in DSTU_NUMERALS.items():
        if text.upper().replace("І", "I") in (str(level), numeral):
            return level
    raise RefusalError(f"'{text}' is not a DSTU 4178 level", "write 1 to 4, or I to IV")


def _sil(text: str) -> int:
    return int(quantities.parse_choice(text, ("0", "1", "2", "3", "4")))


def _believable_life(hours: float) -> float:
    if not 1 <= hours <= MAX_SERVICE_YEARS * quantities.YEAR:
        raise RefusalError("the service life is out of range", f"give 1 h to {MAX_SERVICE_YEARS} years")
    return hours


def _stricter_upwards(limits: dict[int, float]) -> dict[int, float]:
    if not limits:
        raise RefusalError("no limit is given", "write them like {4: 1.4e-11 /h}")
    for lower, higher in pairwise(sorted(limits)):
        if limits[higher] >= limits[lower]:
            raise RefusalError(
                f"level {DSTU_NUMERALS[higher]} is not stricter than level {DSTU_NUMERALS[lower]}",
                "level IV has the lowest limit",
            )
    return limits


DstuLevel = Annotated[int, parsed(_dstu_level)]


class Identity(Record):
    title: Prose
    id: Word | None = None
    version: Word | None = None
    date: Word | None = None
    language: Annotated[str, one_of(*LANGUAGES)] = "en"
    description: Prose | None = None


class Conditions(Record):
    service_life: Annotated[Interval, AfterValidator(_believable_life)]
    environment: Environment | None = None
    ambient: Temperature | None = None


class Unit(Record):
    """A kind of board or bought-in item. Each use of it is a copy of its own."""

    title: Prose | None = None
    bom: Word | None = None
    rate: Rate | None = None
    dangerous_share: Share = 1.0
    source: Prose | None = None

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        return exactly_one(given, ("bom", "rate"))


class Law(Record):
    law: Annotated[str, one_of("weibull")]
    shape: Annotated[Number, POSITIVE]
    scale: Interval


class Aging(Record):
    """Without `refs` or `family` the entry describes the unit as a whole; with them, each part named."""

    unit: UnitName
    refs: Refs | None = None
    family: Word | None = None
    wear_out: Law | None = None
    life: Law | None = None
    margin: Factor = 1.0
    replace_every: Interval | None = None
    source: Prose | None = None

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        if "wear_out" in given or "life" in given:
            yield from exactly_one(given, ("wear_out", "life"))
        elif "margin" not in given:
            yield Problem(given.location, "the entry ages nothing", "add 'wear_out', 'life' or 'margin'")


class Target(Record):
    sil: Annotated[int, parsed(_sil)] | None = None
    tffr: PositiveRate | None = None
    dstu_level: DstuLevel | None = None
    basis: Annotated[str, one_of("worst_year", "life_mean")] = "worst_year"
    safety_factor: Factor = 1.0


class Function(Record):
    unsupported = ("tree",)

    title: Prose | None = None
    blocks: BlockCounts
    target: Target | None = None


class DstuLimits(Record):
    limits: Annotated[dict[DstuLevel, PositiveRate], AfterValidator(_stricter_upwards)]
    source: Prose


class Standards(Record):
    dstu_4178: DstuLimits | None = None


@dataclass(frozen=True)
class Project:
    identity: Identity
    conditions: Conditions
    units: Mapping[str, Unit]
    boms: Mapping[str, Bom]  # by unit
    parts: tuple[PartRule, ...]
    diagnostics: Mapping[str, Diagnostic]
    repairs: Mapping[str, Repair]
    blocks: Mapping[str, Block]
    aging: tuple[Aging, ...]
    functions: Mapping[str, Function]
    standards: Standards
    unread_files: tuple[str, ...]

    def repair_time(self, block: Block) -> float | None:
        if isinstance(block.repair, str):
            return sum(self.repairs[block.repair].steps.values())
        return block.repair
