"""Rules on what the project declares of ageing, and on what it leaves out."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from safetycase.compliance.checks import OWN_RULE, Check
from safetycase.life.entries import Entry, by_unit
from safetycase.life.field import FieldResult, plausible_laws
from safetycase.life.laws import Lognormal
from safetycase.life.wearing import USEFUL_LIFE, allows_for_wear, unaged_parts
from safetycase.model.language import term, tr
from safetycase.model.project import Project
from safetycase.model.references import compact
from safetycase.model.wording import time_text
from safetycase.prediction.assembly import Assembly, Piece


def entry_checks(entry: Entry, unit: Assembly, field: FieldResult | None) -> Iterator[Check]:
    declared = entry.declared
    if declared.family and not declared.refs and None in unit.families:
        message = tr(
            "the unit has parts of no known family, which this entry for each {family} cannot reach",
            family=term(declared.family),
        )
        remedy = tr("state 'family' beside their rate")
        yield Check("aging.family", declared.unit, "warn", OWN_RULE, message, remedy, declared.location)
    backed = field and field.fit and any(each.name == Lognormal.name for each in plausible_laws(field.fit))
    if isinstance(entry.acting_law, Lognormal) and not backed:
        message = tr(
            "the lognormal law's hazard falls again in late life, and no field data of the unit back it"
        )
        remedy = tr("point the unit at its service records, or use weibull")
        yield Check("aging.lognormal", declared.unit, "warn", OWN_RULE, message, remedy, declared.location)


def wear_checks(
    used: Iterable[str], units: Mapping[str, Assembly], entries: Sequence[Entry], life: float
) -> Iterator[Check]:
    if life <= USEFUL_LIFE:
        return
    for name, kinds in unaged_parts((units[each] for each in used), entries).items():
        listed = "; ".join(f"{_named(pieces)} ({what})" for what, pieces in kinds.items())
        message = tr(
            "these parts wear, yet keep a constant rate for {life}: {parts}",
            life=time_text(life),
            parts=listed,
        )
        remedy = tr(
            "give them a law or a margin under 'aging', or replace them within {time}",
            time=time_text(USEFUL_LIFE),
        )
        place = units[name].result.location
        yield Check("aging.wear", name, "warn", OWN_RULE, message, remedy, place, life, USEFUL_LIFE)


def useful_life_checks(
    project: Project, used: Iterable[str], units: Mapping[str, Assembly], entries: Sequence[Entry]
) -> Iterator[Check]:
    """Of each unit that declares nothing of its late life, neither itself nor through one around it."""
    worst: dict[str, tuple[float, float]] = {}
    uses = [(name, project.conditions.service_life, USEFUL_LIFE) for name in used]
    known, declared = set(uses), by_unit(entries)
    for name, outer_age, outer_useful in uses:
        unit, own = project.units[name], declared.get(name, ())
        whole = [each for each in own if each.on_whole_unit]
        if any(map(_ages, whole)):
            continue
        age = min([outer_age, *(each.declared.replace_every or outer_age for each in whole)])
        useful = unit.useful_life or outer_useful
        uses += [use for each in unit.contains if (use := (each, age, useful)) not in known]
        known.update((each, age, useful) for each in unit.contains)
        # Where some of its parts are aged, aging.wear names the others that need it.
        judged = unit.useful_life or not any(map(allows_for_wear, own))
        if age > useful and units[name].pieces and judged:
            worst[name] = max(worst.get(name, (0, 0)), (age, useful))
    for name, (age, useful) in worst.items():
        message = tr(
            "its constant rate is used for {life}, past a useful life of {useful}",
            life=time_text(age),
            useful=time_text(useful),
        )
        remedy = tr("state the maker's 'useful_life', or add a law, a margin or a replacement under 'aging'")
        clause, place = "IEC 61508-2:2010, 7.4.9.5", project.units[name].location
        yield Check("aging.useful_life", name, "warn", clause, message, remedy, place, age, useful)


def _ages(entry: Entry) -> bool:
    """By a law or a margin. A replacement only limits the age."""
    unreplaced = entry.declared.changed(replace_every=None)
    return allows_for_wear(replace(entry, declared=unreplaced))


def _named(pieces: Sequence[Piece]) -> str:
    refs = tuple(dict.fromkeys(ref for piece in pieces for ref in piece.refs))
    nameless = dict.fromkeys(piece.part.value for piece in pieces if not piece.refs)
    return ", ".join(filter(None, (compact(refs), *nameless)))
