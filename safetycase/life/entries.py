"""Each ageing entry with its law worked out, and the parts that it names."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from safetycase.life import datasheet
from safetycase.life.laws import LAWS, Exponential, LifeLaw, Lognormal, Normal
from safetycase.life.understatement import Understatement, finite, understatement
from safetycase.model.aging import ELECTROLYTIC, RELAY, Aging, Law
from safetycase.model.field_evidence import FieldData
from safetycase.model.frozen import frozen, frozen_unique
from safetycase.model.language import term, tr
from safetycase.model.problems import InputError, Location, Problem, RefusalError
from safetycase.model.references import canonical, compact
from safetycase.prediction.assembly import Assembly, Piece
from safetycase.prediction.part_rate import PartRate
from safetycase.prediction.rules import family_named
from safetycase.prediction.selection import missing_family, missing_parts

MAX_REPLACEMENTS = 1000
_INTERVALS = 10


@frozen_unique
class Entry:
    number: int  # its place among the results
    declared: Aging
    law: LifeLaw | None = None
    assumed: tuple[str, ...] = ()
    fitted: bool = False

    @property
    def acting_law(self) -> LifeLaw | None:
        return None if self.declared.compare else self.law

    @property
    def on_whole_unit(self) -> bool:
        return not self.declared.refs and not self.declared.family

    @property
    def subject(self) -> str:
        entry = self.declared
        if self.on_whole_unit:
            return entry.unit
        if entry.refs:
            return tr("{refs} of {unit}", refs=compact(entry.refs), unit=entry.unit)
        return tr("each {family} of {unit}", family=term(entry.family or ""), unit=entry.unit)

    @cached_property
    def _wanted(self) -> frozenset[str]:
        return frozenset(map(canonical, self.declared.refs or ()))

    def is_of_family(self, piece: Piece) -> bool:
        return not self.declared.family or family_named(self.declared.family) == piece.part.family

    def names(self, piece: Piece) -> bool:
        return (
            not self._wanted or not self._wanted.isdisjoint(map(canonical, piece.refs))
        ) and self.is_of_family(piece)


EntriesByUnit = Mapping[str, Sequence[Entry]]


def by_unit(entries: Iterable[Entry]) -> EntriesByUnit:
    found: dict[str, list[Entry]] = {}
    for entry in entries:
        found.setdefault(entry.declared.unit, []).append(entry)
    return found


@frozen
class EntryResult:
    subject: str
    unit: str
    location: Location
    kind: str | None  # wear_out, life or compare
    law: str | None
    parameters: Mapping[str, float]
    mean: float | None
    fitted: bool  # to the unit's service records
    margin: float
    replace_every: float | None
    source: str | None
    assumed: tuple[str, ...]
    understatement: Understatement | None


def entry_of(
    number: int, declared: Aging, copies: Sequence[Assembly], life: float, ambient: float | None = None
) -> Entry:
    """`copies` are the unit under each of the conditions that it serves in, and `ambient` is the hottest."""
    plain = Entry(number, declared)
    if problems := list(_problems(plain, copies[0], life)):
        raise InputError(problems)
    if not (stated := declared.wear_out or declared.life or declared.compare):
        return plain
    try:
        law, assumed = _law(stated, [] if plain.on_whole_unit else list(_parts(plain, copies)), ambient)
        if not all(0 < each < math.inf for each in vars(law).values()):
            raise OverflowError
    except RefusalError as refusal:
        raise InputError([refusal.at(stated.location)]) from None
    except ArithmeticError:
        raise InputError(
            [Problem(stated.location, "the law is outside any real range", "check its shape")]
        ) from None
    return Entry(number, declared, law, tuple(assumed))


def _law(law: Law, parts: Sequence[PartRate], ambient: float | None) -> tuple[LifeLaw, list[str]]:
    if law.law in (ELECTROLYTIC, RELAY):
        found, assumed = (
            datasheet.relay(law, parts) if law.law == RELAY else datasheet.electrolytic(law, parts, ambient)
        )
        return found, assumed if parts else [*assumed, tr("the unit holds just one such part")]
    # The schema has seen to it that each law has the keys that it needs.
    time, shape = law.scale or law.median or law.mean or 1 / (law.rate or 1), law.shape or law.sigma or 1.0
    if law.deviation:
        return Normal(time, law.deviation), []
    if law.mean or law.law == Exponential.name:
        return LAWS[law.law].from_mean(time, shape), []
    if law.law == Lognormal.name:
        return Lognormal(time, shape), []
    return LAWS[law.law](**{"shape": shape, "scale": time}), []


def _parts(entry: Entry, units: Iterable[Assembly]) -> Iterator[PartRate]:
    """An entry that names a family alone reaches the units inside."""
    reached = list(units)
    for unit in reached:
        yield from (piece.part for piece in unit.pieces if entry.names(piece))
        if not entry.declared.refs:
            reached += [inner for _, inner in unit.contents if inner not in reached]


def replacement_problems(declared: Aging | FieldData, life: float) -> Iterator[Problem]:
    if declared.replace_every and life / declared.replace_every > MAX_REPLACEMENTS:
        what = f"that is over {MAX_REPLACEMENTS} replacements in the service life"
        yield Problem(declared.location_of("replace_every"), what, "check its unit")


def _problems(entry: Entry, unit: Assembly, life: float) -> Iterator[Problem]:
    declared = entry.declared
    yield from replacement_problems(declared, life)
    law = declared.wear_out or declared.life
    if law and law.law in (ELECTROLYTIC, RELAY) and entry.on_whole_unit and (unit.families or unit.contents):
        what = f"the {law.law} law is that of one part, and would count once for all of {declared.unit}"
        yield Problem(law.location, what, "name the parts with 'refs' or 'family', or the unit that is one")
    if declared.refs and not unit.result.parts:
        yield Problem(
            declared.location, f"{declared.unit} has no BOM to pick parts from", "name the unit alone"
        )
    elif declared.family and family_named(declared.family) not in unit.families:
        yield missing_family(declared, unit.families)
    else:
        fitted = {
            canonical(ref): ref for each in unit.pieces if entry.is_of_family(each) for ref in each.refs
        }
        if missing := [ref for ref in declared.refs or () if canonical(ref) not in fitted]:
            yield missing_parts(declared, missing, fitted.values())


def entry_result(entry: Entry, unit: Assembly, language: str) -> EntryResult:
    declared, law = entry.declared, entry.law
    ratio = None
    if law and 1e-9 < law.mean < 1e30:
        # A law for a unit's whole rate is set against that rate, and any other against its own mean.
        rate = unit.result.rate if entry.on_whole_unit and not declared.wear_out else None
        ratio = understatement(law, rate or None, interval=2 * law.mean / _INTERVALS)
    return EntryResult(
        entry.subject,
        declared.unit,
        declared.location,
        next((kind for kind in ("wear_out", "life", "compare") if getattr(declared, kind)), None),
        law.name if law else None,
        dict(vars(law)) if law else {},
        finite(law.mean) if law else None,
        entry.fitted,
        declared.margin,
        declared.replace_every,
        declared.source.into(language) if declared.source else None,
        entry.assumed,
        ratio,
    )
