"""A unit's FMEDA: each mode's effect and diagnostic. What is not stated is dangerous and undetected."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import field
from typing import TYPE_CHECKING

from safetycase.model.failure_modes import DANGEROUS, ModeEntry, SheetStatement
from safetycase.model.frozen import frozen
from safetycase.model.language import term, tr
from safetycase.model.letters import normalised
from safetycase.model.markings import comparable
from safetycase.model.problems import InputError, Location, Problem, suggest
from safetycase.model.references import canonical, compact
from safetycase.prediction.mode_shares import Shares, default_shares, is_integrated
from safetycase.prediction.part_rate import PartRate
from safetycase.prediction.rules import family_named
from safetycase.prediction.selection import missing_family, missing_parts

if TYPE_CHECKING:  # `predict` needs no block
    from safetycase.model.blocks import Diagnostic

_MOST_SUGGESTIONS = 20  # each searches the whole BOM
_SHARE_AS_PRINTED = 0.006


@frozen
class Mode:
    mode: str
    share: float  # of the part's rate
    effect: str = DANGEROUS
    diagnostics: tuple[str, ...] = ()  # it counts as found only where all of them run
    coverage: float = 0.0
    reason: str | None = None
    stated: bool = False
    # None where nothing is stated. Parts that are judged alike share a row, which points to the first.
    location: Location | None = field(default=None, compare=False)


@frozen
class PartModes:
    """Parts of one BOM line that are judged alike."""

    refs: tuple[str, ...]
    quantity: int
    value: str
    family: str | None
    rate: float  # of one part
    shares_source: str
    modes: tuple[Mode, ...]
    # An integrated circuit's hazardous mode carries its whole rate (EN 50129:2018, Annex C).
    whole_rate_dangerous: bool

    @property
    def counted(self) -> tuple[Mode, ...]:
        """The modes as they enter the figures."""
        if not self.whole_rate_dangerous:
            return self.modes
        hazardous = [mode for mode in self.modes if mode.effect == DANGEROUS]
        coverage = min(mode.coverage for mode in hazardous)
        finding = sorted({name for mode in hazardous for name in mode.diagnostics}) if coverage else []
        names = ", ".join(term(mode.mode) for mode in hazardous)
        return (Mode(names, 1.0, DANGEROUS, tuple(finding), coverage),)


class Fmeda:
    """Applies one unit's entries to its parts. Of entries that overlap, the narrower wins."""

    def __init__(
        self, entries: Sequence[ModeEntry], diagnostics: Mapping[str, "Diagnostic"], language: str
    ) -> None:
        self._entries = [entry for entry in entries if not entry.sheet]
        self._diagnostics = diagnostics
        self._language = language
        self._broad = [entry for entry in self._entries if not entry.refs]
        self._by_ref: dict[str, list[ModeEntry]] = {}
        for entry in self._entries:
            for ref in dict.fromkeys(map(canonical, entry.refs or ())):
                self._by_ref.setdefault(ref, []).append(entry)
        self._met: dict[int, set[str]] = {}  # by entry: the references, and the modes, that it has met
        self._problems: list[Problem] = []
        self._faulted: set[Location] = set()
        self.warnings: list[Problem] = []

    def analyse(self, parts: Sequence[PartRate], *, whole_unit: bool) -> list[tuple[PartRate, PartModes]]:
        """`whole_unit` says that the one part stands for a unit with a stated rate."""
        rows = []
        for part in parts:
            groups: dict[tuple[str, tuple[Mode, ...]], list[str]] = {}
            for ref in part.refs:
                groups.setdefault(self._modes(part, ref), []).append(ref)
            if unnamed := part.quantity - len(part.refs):
                groups.setdefault(self._modes(part, ""), []).extend([""] * unnamed)
            for (source, modes), refs in groups.items():
                integrated = is_integrated(part.family) and not whole_unit
                hazardous = any(mode.effect == DANGEROUS for mode in modes)
                if integrated and not hazardous:
                    self._require_reasons(modes)
                named = tuple(filter(None, refs))
                rate, whole = part.rate or 0.0, integrated and hazardous
                rows.append(
                    (part, PartModes(named, len(refs), part.value, part.family, rate, source, modes, whole))
                )
        self._problems += self._unmet(parts)
        if self._problems:
            raise InputError(self._problems)
        return rows

    def _modes(self, part: PartRate, ref: str) -> tuple[str, tuple[Mode, ...]]:
        entries = [
            entry
            for entry in (*self._broad, *self._by_ref.get(canonical(ref), ()))
            if not entry.family or family_named(entry.family) == part.family
        ]
        for entry in entries:
            self._met.setdefault(id(entry), set()).add(canonical(ref))
        shares = default_shares(part.family, part.style)
        if own := self._narrowest(
            [entry for entry in entries if entry.shares], f"the shares of {ref or 'the part'}"
        ):
            reason = own.reason.into(self._language) if own.reason else ""
            shares = Shares(own.shares or {}, f"{reason} ({own.location})")
        whole = math.fsum(shares.percent.values())
        modes = {normalised(name): Mode(name, percent / whole) for name, percent in shares.percent.items()}
        effects = [entry for entry in entries if entry.effect]
        for entry in effects:
            self._check_modes(entry, ref, part, modes)
        for name, mode in modes.items():
            naming = [entry for entry in effects if not entry.mode or name in map(normalised, entry.mode)]
            if stated := self._narrowest(naming, f"{ref or 'the part'} {mode.mode}"):
                modes[name] = self._judged(mode, stated)
        return shares.source, tuple(modes.values())

    def _narrowest(self, entries: list[ModeEntry], what: str) -> ModeEntry | None:
        def narrowness(entry: ModeEntry) -> tuple[bool, ...]:
            return bool(entry.refs), bool(entry.family) and not entry.refs, bool(entry.mode)

        if len(entries) < 2:
            return entries[0] if entries else None
        *others, winner = sorted(entries, key=narrowness)
        # Order may not decide between two judgements, nor may one for all modes hide a named dangerous mode.
        hidden = [each for each in others if each.effect == DANGEROUS and each.mode and not winner.mode]
        rivals = [each for each in others if narrowness(each) == narrowness(winner)] or hidden
        if rivals and winner.location not in self._faulted:
            self._faulted.add(winner.location)
            what = f"{what} is also stated at {rivals[-1].location}"
            self._problems.append(Problem(winner.location, what, "keep one of them, or name the modes"))
        return winner

    def _judged(self, mode: Mode, entry: ModeEntry) -> Mode:
        diagnostic = self._diagnostics.get(entry.diagnostic or "") if entry.effect == DANGEROUS else None
        coverage = (
            0.0 if not diagnostic else diagnostic.coverage if entry.coverage is None else entry.coverage
        )
        return Mode(
            mode.mode,
            mode.share,
            effect=entry.effect or DANGEROUS,
            diagnostics=(entry.diagnostic,) if entry.diagnostic and coverage else (),
            coverage=coverage,
            reason=entry.reason.into(self._language) if entry.reason else None,
            stated=True,
            location=entry.location,
        )

    def _check_modes(self, entry: ModeEntry, ref: str, part: PartRate, modes: Mapping[str, Mode]) -> None:
        for name in map(normalised, entry.mode):
            if name in modes:
                self._met[id(entry)].add(name)
            elif entry.refs:
                self._met[id(entry)].add(name)
                what = f"{ref} has no mode '{name}'"
                self._problems.append(Problem(entry.location_of("mode"), what, suggest(name, modes)))
        if not isinstance(entry, SheetStatement):
            return
        if entry.value and _alike(entry.value) != _alike(part.value):
            what = tr("{ref} was judged as {old}, and is now {new}", ref=ref, old=entry.value, new=part.value)
            self.warnings.append(
                Problem(entry.location, what, tr("judge it again, and update the sheet's value"))
            )
        mode = modes.get(normalised(entry.mode[0]))
        if mode and entry.share is not None and abs(entry.share - mode.share) > _SHARE_AS_PRINTED:
            what = f"the share of {ref} {mode.mode} is {mode.share * 100:.3g} %, and a sheet cannot change it"
            self._problems.append(
                Problem(entry.location, what, "set 'shares' under failure_modes, and update the sheet")
            )

    def _require_reasons(self, modes: tuple[Mode, ...]) -> None:
        for mode in modes:
            if mode.location and not mode.reason:
                what = "that an integrated circuit has no hazardous mode needs a justification"
                self._problems.append(Problem(mode.location, what, "add 'reason'"))

    def _unmet(self, parts: Sequence[PartRate]) -> Iterator[Problem]:
        uses = Counter(canonical(ref) for part in parts for ref in part.refs)
        suggestions = _MOST_SUGGESTIONS
        for entry in self._entries:
            if twice := [ref for ref in entry.refs or () if uses[canonical(ref)] > 1]:
                what = f"the BOM has more than one {compact(twice)}"
                yield Problem(entry.location_of("refs"), what, "give each part a reference of its own")
            met = self._met.get(id(entry), set())
            if missing := [ref for ref in entry.refs or () if canonical(ref) not in met]:
                suggestions -= 1
                fitted = (ref for part in parts for ref in part.refs)
                yield missing_parts(entry, missing, fitted if suggestions >= 0 else None)
            elif not met:
                yield missing_family(entry, (part.family for part in parts))
            elif unknown := [name for name in entry.mode if normalised(name) not in met]:
                known = {name for part in parts for name in default_shares(part.family, part.style).percent}
                what = f"no part that the entry names has the mode '{unknown[0]}'"
                yield Problem(entry.location_of("mode"), what, suggest(unknown[0], sorted(known)))


def _alike(value: str) -> str:
    """A spreadsheet may have put a quote before a value, or changed its decimal mark."""
    return comparable(value.lstrip("'").replace(",", "."))
