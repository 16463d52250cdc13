"""Units as a project declares them: with their conditions, their FMEDA, and the units that they contain."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from safetycase.model.failure_modes import DANGEROUS, PROTECTIVE, ModeEntry
from safetycase.model.frozen import frozen, frozen_unique
from safetycase.model.language import tr
from safetycase.model.problems import InputError, Problem
from safetycase.model.project import Project, Unit
from safetycase.prediction.fmeda import Fmeda, PartModes
from safetycase.prediction.part_rate import PartRate
from safetycase.prediction.rules import RuleBook
from safetycase.prediction.setting import Setting
from safetycase.prediction.unit_rate import Content, UnitRate, rate_bom

MAX_NESTING = 20
MAX_UNITS = 10_000  # copies under other conditions included

# Who finds a dangerous failure: the diagnostics that an FMEDA names (none, for an undetected one), or None
# where there is no FMEDA and the block's own coverages apply.
Finder = tuple[str, ...] | None
Split = Mapping[Finder, float]


@frozen
class Piece:
    """Parts that age alike, and the shares of their rate that are dangerous."""

    refs: tuple[str, ...]  # that an ageing entry may name it by
    count: int
    part: PartRate
    split: Split
    protective: float = 0.0

    @property
    def rate(self) -> float:
        return self.part.rate or 0.0


@frozen_unique
class Assembly:
    name: str  # as declared
    result: UnitRate
    pieces: tuple[Piece, ...]
    contents: tuple[tuple[int, "Assembly"], ...]
    dangerous: Split  # as rates, of everything in it
    protective_rate: float

    @cached_property
    def names(self) -> frozenset[str]:
        """Its own, and those of the units inside."""
        return frozenset([self.name]).union(*(inner.names for _, inner in self.contents))

    @cached_property
    def families(self) -> frozenset[str | None]:
        """Of every part in it."""
        own = frozenset(part.family for part in self.result.parts)
        return own.union(*(inner.families for _, inner in self.contents))


class Assembler:
    """Rates each unit under the project's conditions, and again inside any unit that sets others."""

    def __init__(self, project: Project, rules: RuleBook) -> None:
        self._project = project
        self._rules = rules
        base = Setting(life=project.conditions.service_life, language=project.identity.language)
        self._base = base.under(project.conditions)
        self._done: dict[str, Assembly] = {}
        self._copies: dict[str, list[Assembly]] = {}
        self._ruled = {rule.match.unit for rule in project.parts if not rule.match.refs}
        self._mode_entries: dict[str, list[ModeEntry]] = {}
        for entry in project.failure_modes:
            self._mode_entries.setdefault(entry.unit, []).append(entry)

    def assemble(self, name: str) -> Assembly:
        """Raises an InputError without problems where reading has already said what is wrong."""
        return self._done[self._key(name, (), None, self._base)]

    def copies(self, name: str) -> list[Assembly]:
        """The unit as declared, and under each other condition that it serves in."""
        return [self._done[name], *self._copies.get(name, ())]

    def results(self) -> dict[str, UnitRate]:
        """In the order declared. A copy under other conditions is named after its place: rack/cpu."""
        order = {name: index for index, name in enumerate(self._project.units)}
        return {
            key: self._done[key].result
            for key in sorted(self._done, key=lambda key: order.get(key, len(order)))
        }

    def _key(self, name: str, within: tuple[str, ...], host: str | None, inherited: Setting) -> str:
        """`host` is the nearest unit above that has conditions or rules of its own."""
        unit = self._project.units.get(name)
        if unit is None or (unit.bom and name not in self._project.boms):
            raise InputError([])
        if name in within or len(within) > MAX_NESTING or len(self._done) > MAX_UNITS:
            what = f"{name} contains itself" if name in within else "the units are nested too deeply"
            raise InputError([Problem(unit.location_of("contains"), what, "check what each contains")])
        setting = inherited.under(unit.conditions)
        as_declared = setting == self._base.under(unit.conditions) or not (unit.bom or unit.contains)
        key = name if as_declared else f"{host}/{name}"
        if key != name and key in self._project.units:
            raise InputError(
                [Problem(self._project.units[key].location, f"the name {key} is taken", "rename it")]
            )
        if key not in self._done:
            ruled = name in self._ruled
            inside = replace(setting, within=(*setting.within, name)) if ruled else setting
            inner = key if unit.conditions or ruled or not as_declared else host
            keys = {
                self._key(each, (*within, name), inner, inside): count
                for each, count in unit.contains.items()
            }
            self._done[key] = self._built(name, unit, replace(setting, unit=name), keys)
            if key != name:
                self._copies.setdefault(name, []).append(self._done[key])
        return key

    def _built(self, name: str, unit: Unit, setting: Setting, keys: Mapping[str, int]) -> Assembly:
        project = self._project
        own = (
            rate_bom(project.boms[name], self._rules, setting)
            if unit.bom
            else UnitRate(unit.rate or 0.0, 0.0, unit.location)
        )
        parts = (
            own.parts
            if unit.rate is None
            else (PartRate((), 1, name, "", unit.location, None, rate=unit.rate),)
        )
        if entries := self._mode_entries.get(name):
            _refuse_misplaced_fmeda(entries[0], unit, parts)
            own, pieces = _by_fmeda(own, parts, unit, Fmeda(entries, project.diagnostics, setting.language))
        else:
            own, pieces = _by_share(own, parts, unit)
        own = replace(
            own,
            location=unit.location,
            title=unit.title.into(setting.language) if unit.title else None,
            source=unit.source.into(setting.language) if unit.source else None,
            stated_rate=unit.rate,
            contains=tuple(Content(key, count) for key, count in keys.items()),
        )
        return _summed(name, own, pieces, tuple((count, self._done[key]) for key, count in keys.items()))


def _declares_share(unit: Unit) -> bool:
    return "dangerous_share" in unit.stated_keys


def _refuse_misplaced_fmeda(entry: ModeEntry, unit: Unit, parts: Sequence[PartRate]) -> None:
    if not parts:
        what, remedy = "it has no parts", "name the units that it contains"
    elif _declares_share(unit):
        what, remedy = "it has a dangerous_share, which an FMEDA replaces", "remove one of them"
    else:
        return
    raise InputError([Problem(entry.location, f"{entry.unit}: {what}", remedy)])


def _by_fmeda(
    own: UnitRate, parts: Sequence[PartRate], unit: Unit, fmeda: Fmeda
) -> tuple[UnitRate, tuple[Piece, ...]]:
    rows = fmeda.analyse(parts, whole_unit=unit.rate is not None)
    pieces = tuple(
        piece for part, row in rows for piece in _pieces(part, row.refs, row.quantity, *_split(row))
    )
    warnings = (*own.warnings, *dict.fromkeys(fmeda.warnings))
    modes = tuple(row for _, row in rows)
    return replace(own, failure_modes=modes, dangerous_share=None, warnings=warnings), pieces


def _by_share(own: UnitRate, parts: Sequence[PartRate], unit: Unit) -> tuple[UnitRate, tuple[Piece, ...]]:
    split: Split = {None: unit.dangerous_share}
    # Without an FMEDA nothing shows that a failure has no effect, so the rest is taken to stop the unit.
    rest = 1 - unit.dangerous_share
    pieces = tuple(piece for part in parts for piece in _pieces(part, part.refs, part.quantity, split, rest))
    assumed = own.assumed
    if parts and not _declares_share(unit):
        assumed += (tr("every failure is dangerous: no share is declared"),)
    return replace(own, dangerous_share=unit.dangerous_share, assumed=assumed), pieces


def _split(row: PartModes) -> tuple[Split, float]:
    split: dict[Finder, float] = {(): 0.0}
    for mode in row.counted:
        if mode.effect == DANGEROUS:
            split[()] += mode.share * (1 - mode.coverage)
            if mode.diagnostics:
                split[mode.diagnostics] = split.get(mode.diagnostics, 0.0) + mode.share * mode.coverage
    return split, math.fsum(mode.share for mode in row.counted if mode.effect == PROTECTIVE)


def _pieces(
    part: PartRate, refs: tuple[str, ...], quantity: int, split: Split, protective: float
) -> Iterator[Piece]:
    for ref in refs:
        yield Piece((ref,), 1, part, split, protective)
    if quantity > len(refs):  # parts without a reference age with any on their line
        yield Piece(part.refs, quantity - len(refs), part, split, protective)


def _summed(
    name: str, own: UnitRate, pieces: tuple[Piece, ...], contents: tuple[tuple[int, Assembly], ...]
) -> Assembly:
    terms: dict[Finder, list[float]] = {}
    weighted = [
        *((each.count * each.rate, each.split) for each in pieces),
        *((n, each.dangerous) for n, each in contents),
    ]
    for weight, split in weighted:
        for finder, share in split.items():
            terms.setdefault(finder, []).append(weight * share)
    dangerous = {finder: math.fsum(each) for finder, each in terms.items()}
    protective = math.fsum(each.count * each.rate * each.protective for each in pieces)
    protective += math.fsum(count * each.protective_rate for count, each in contents)
    rate = own.rate + math.fsum(count * each.result.rate for count, each in contents)
    total = math.fsum(dangerous.values())
    result = replace(
        own,
        rate=rate,
        dangerous_rate=total,
        mtbf=1 / rate if rate else None,
        complete=own.complete and all(each.result.complete for _, each in contents),
        part_count=own.part_count + sum(count * each.result.part_count for count, each in contents),
    )
    if None not in dangerous:
        detected = math.fsum(each for finder, each in dangerous.items() if finder)
        result = replace(
            result,
            dangerous_detected_rate=detected,
            dangerous_undetected_rate=dangerous[()],
            protective_rate=protective,
            coverage=detected / total if total else None,
            # IEC 61508-2 Annex C. Failures with no effect count in neither sum.
            safe_failure_fraction=(protective + detected) / (protective + total)
            if protective + total
            else None,
        )
    return Assembly(name, result, pieces, contents, dangerous, protective)
