"""Safety functions: their targets, and their blocks in series or their fault tree."""

from collections.abc import Iterator
from typing import Annotated

from safetycase.model import quantities
from safetycase.model.blocks import FailSafety
from safetycase.model.document import Entries
from safetycase.model.fields import (
    NOT_EMPTY,
    POSITIVE,
    BlockCounts,
    Count,
    Factor,
    Interval,
    PositiveRate,
    Prose,
    Share,
    UnitName,
    Word,
    Words,
    name_in,
    one_of,
    parsed,
)
from safetycase.model.problems import Problem, RefusalError
from safetycase.model.record import Record, exactly_one, keyed, no_entries
from safetycase.model.shapes import AfterValidator

DSTU_NUMERALS = {1: "I", 2: "II", 3: "III", 4: "IV"}


def _dstu_level(text: str) -> int:
    for level, numeral in DSTU_NUMERALS.items():
        if text.upper().replace("І", "I") in (str(level), numeral):
            return level
    raise RefusalError(f"'{text}' is not a DSTU 4178 level", "write 1 to 4, or I to IV")


def _sil(text: str) -> int:
    return int(quantities.parse_choice(text, ("0", "1", "2", "3", "4")))


def _below_one(share: float) -> float:
    if share >= 1:
        raise RefusalError("nothing is available all the time", "give a share below 100 %")
    return share


DstuLevel = Annotated[int, parsed(_dstu_level)]


class Target(Record):
    sil: Annotated[int, parsed(_sil)] | None = None
    tffr: PositiveRate | None = None
    dstu_level: DstuLevel | None = None
    mtbf: Interval | None = None
    availability: Annotated[Share, POSITIVE, AfterValidator(_below_one)] | None = None
    basis: Annotated[str, one_of("worst_year", "life_mean")] = "worst_year"
    safety_factor: Factor = 1.0


class TreeGate(Record):
    title: Prose | None = None
    all_of: Words | None = keyed("and", None)
    any_of: Words | None = keyed("or", None)
    at_least: Count | None = None
    of: Words | None = None
    reason: Prose | None = None  # why its inputs fail independently

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.all_of or self.any_of or self.of or ()

    @property
    def needed(self) -> int:
        return self.at_least or len(self.all_of or ()) or 1

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        yield from exactly_one(given, ("and", "or", "at_least"))
        if ("at_least" in given) != ("of" in given):
            remedy = "write {at_least: 2, of: [a, b, c]}"
            yield Problem(given.location, "'at_least' and 'of' go together", remedy)


class TreeEvent(Record):
    """One physical item. Every gate that names it means that same item."""

    title: Prose | None = None
    block: Annotated[str, name_in("blocks")] | None = None
    unit: UnitName | None = None
    rate: PositiveRate | None = None
    safe_down_time: Interval | None = None
    fail_safety: FailSafety | None = None
    source: Prose | None = None

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        yield from exactly_one(given, ("block", "unit", "rate"))
        if "block" in given and "fail_safety" in given:
            yield Problem(
                given.key_location("fail_safety"), "a block declares its own fail-safety", "move it there"
            )


class Tree(Record):
    gates: Annotated[dict[Word, TreeGate], NOT_EMPTY]
    events: Annotated[dict[Word, TreeEvent], NOT_EMPTY]
    cut_set_order: Count = 3
    max_nodes: Count | None = None


class Function(Record):
    title: Prose | None = None
    blocks: BlockCounts = no_entries()
    tree: Tree | None = None
    target: Target | None = None

    @property
    def block_counts(self) -> dict[str, int]:
        """Of the blocks in series, or of those in the tree."""
        named = [event.block for event in self._events if event.block]
        return self.blocks or {name: named.count(name) for name in named}

    @property
    def unit_names(self) -> tuple[str, ...]:
        """The units that stand in its tree by themselves, once for each copy."""
        return tuple(event.unit for event in self._events if event.unit)

    @property
    def _events(self) -> tuple[TreeEvent, ...]:
        return tuple(self.tree.events.values()) if self.tree else ()

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        return exactly_one(given, ("blocks", "tree"))
