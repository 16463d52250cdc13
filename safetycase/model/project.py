"""A project as it was read, and the records of its identity, units and standards."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Annotated

from safetycase.model.aging import Aging
from safetycase.model.axle_trial import Consists, SensorLog
from safetycase.model.blocks import Block, Diagnostic, Repair
from safetycase.model.case import Condition, Evidence, Hazard, Waiver
from safetycase.model.conditions import Conditions, Derating, Surroundings
from safetycase.model.document import Entries
from safetycase.model.dossier import Dossier, DossierFiles
from safetycase.model.failure_modes import ModeEntry
from safetycase.model.field_evidence import AxleTrial, FieldData
from safetycase.model.fields import (
    AS_LIST,
    LANGUAGES,
    Interval,
    PositiveRate,
    Prose,
    Rate,
    Share,
    UnitCounts,
    Word,
    one_of,
)
from safetycase.model.frozen import frozen
from safetycase.model.functions import DSTU_NUMERALS, DstuLevel, Function
from safetycase.model.parts import COLUMN_ROLES, Bom, PartRule
from safetycase.model.problems import Problem, RefusalError
from safetycase.model.record import Record, exactly_one, no_entries
from safetycase.model.service_records import ServiceRecords
from safetycase.model.shapes import AfterValidator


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


class Identity(Record):
    title: Prose
    id: Word | None = None
    version: Word | None = None
    date: Word | None = None
    language: Annotated[str, one_of(*LANGUAGES)] = "en"
    description: Prose | None = None


class Unit(Record):
    """A kind of board or bought-in item. Each use of it is a copy of its own."""

    title: Prose | None = None
    bom: Word | None = None
    columns: dict[Annotated[str, one_of(*COLUMN_ROLES)], Annotated[tuple[Word, ...], AS_LIST]] = no_entries()
    rate: Rate | None = None
    contains: UnitCounts = no_entries()
    conditions: Surroundings | None = None
    dangerous_share: Share = 1.0
    useful_life: Interval | None = None  # for which its maker vouches for a constant rate
    field_data: FieldData | None = None
    source: Prose | None = None

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        own_parts = "bom" in given or "rate" in given
        if own_parts or "contains" not in given:
            yield from exactly_one(given, ("bom", "rate"))
        if "dangerous_share" in given and "contains" in given and not own_parts:
            what = "the units that it contains have their own dangerous shares"
            yield Problem(given.key_location("dangerous_share"), what, "state the share on them")
        if "columns" in given and "bom" not in given:
            yield Problem(given.key_location("columns"), "there is no BOM for these columns", "add 'bom'")
        if "conditions" in given and "bom" not in given and "contains" not in given:
            what = "conditions do not change a stated rate"
            yield Problem(given.key_location("conditions"), what, "state the rate for those conditions")


class DstuLimits(Record):
    limits: Annotated[dict[DstuLevel, PositiveRate], AfterValidator(_stricter_upwards)]
    source: Prose


class Iec61508(Record):
    route: Annotated[str, one_of("1H")]


class Standards(Record):
    dstu_4178: DstuLimits | None = None
    iec_61508: Iec61508 | None = None


@frozen
class Project:
    identity: Identity
    conditions: Conditions
    units: Mapping[str, Unit]
    boms: Mapping[str, Bom]  # by unit
    library: tuple[PartRule, ...]
    parts: tuple[PartRule, ...]
    derating: Mapping[str, Derating]  # by family
    failure_modes: tuple[ModeEntry, ...]  # the sheets' rows included
    diagnostics: Mapping[str, Diagnostic]
    repairs: Mapping[str, Repair]
    blocks: Mapping[str, Block]
    aging: tuple[Aging, ...]
    service_records: Mapping[str, ServiceRecords]  # by unit
    axle_trials: Mapping[str, AxleTrial]
    trial_records: Mapping[str, tuple[SensorLog, Consists]]
    functions: Mapping[str, Function]
    standards: Standards
    hazards: Mapping[str, Hazard]
    evidence: Mapping[str, Evidence]
    evidence_digests: Mapping[str, str]  # of the files that are there
    application_conditions: Mapping[str, Condition]
    waivers: tuple[Waiver, ...]
    dossier: Dossier
    dossier_files: DossierFiles
    inputs: Mapping[str, bytes]  # every file that was read, by its path from the folder
    unread_files: tuple[str, ...]

    def repair_time(self, block: Block) -> float | None:
        if isinstance(block.repair, str):
            return sum(self.repairs[block.repair].steps.values())
        return block.repair
