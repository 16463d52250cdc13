"""The statements that differ between two projects, reference by reference."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations, zip_longest

from safetycase.assessment.comparison.records import Difference, Kind
from safetycase.assessment.comparison.wording import shown
from safetycase.assessment.statements import BOM, Statement
from safetycase.model.frozen import frozen_unique
from safetycase.model.problems import Location
from safetycase.model.references import canonical
from safetycase.prediction.rules import family_named

ORDERED = ("library", "parts")  # where the later of two entries wins


@frozen_unique
class Edit:
    old: Statement | None
    new: Statement | None
    refs: tuple[str, ...] = ()
    after: Statement | None = None  # of two that changed places, the older entry that `old` now follows

    @property
    def statement(self) -> Statement:
        found = self.new or self.old
        assert found
        return found

    @property
    def kind(self) -> Kind:
        if self.after:
            return "reordered"
        return "changed" if self.old and self.new else "added" if self.new else "removed"

    @property
    def unit(self) -> str | None:
        each = self.statement
        return each.name if each.section in ("units", "records") else each.match.get("unit")

    @cached_property
    def differences(self) -> tuple[Difference, ...]:
        old, new = (each.values if each else {} for each in (self.old, self.new))
        return tuple(
            Difference(key, _text(self.old, key), _text(self.new, key), self.statement.location(key))
            for key in {**new, **old}
            if old.get(key) != new.get(key)
        )

    @property
    def location(self) -> Location:
        return self.differences[0].location if self.kind == "changed" else self.statement.location()


def _text(statement: Statement | None, key: str) -> str | None:
    if statement is None or key not in statement.values:
        return None
    return statement.written.get(key) or shown(key, statement.values[key])


_Key = tuple[str, str, tuple[tuple[str, str], ...], str]
_Pair = tuple[Statement | None, Statement | None]


def _by_reference(statements: Iterable[Statement]) -> dict[_Key, list[Statement]]:
    found: dict[_Key, list[Statement]] = {}
    for each in statements:
        for ref in each.refs or ("",):
            key = (each.section, each.name, tuple(sorted(each.match.items())), canonical(ref))
            found.setdefault(key, []).append(each)
    return found


def _paired(old: Sequence[Statement], new: Sequence[Statement]) -> Iterator[_Pair]:
    """Equal ones first, then those with the same keys, then the rest in their order."""
    old, new = list(old), list(new)
    for likeness in (lambda each: each.values, lambda each: each.values.keys()):
        for before in list(old):
            if after := next((each for each in new if likeness(each) == likeness(before)), None):  # type: ignore[no-untyped-call]
                old.remove(before)
                new.remove(after)
                yield before, after
    yield from zip_longest(old, new)


def _natural(ref: str) -> list[str]:
    return [each.zfill(12) if each.isdigit() else each for each in re.split(r"(\d+)", ref)]


def _renamed(old: Sequence[Statement], new: Sequence[Statement]) -> dict[str, str]:
    """A unit that went is taken for the one that came with its BOM file, or else with most of its parts."""
    sides: list[dict[str, set[str]]] = []
    files: dict[str, str] = {}
    for side, other in ((old, new), (new, old)):
        kept = {each.name for each in other if each.section == "units"}
        sides.append({})
        for each in side:
            if each.section == BOM and (unit := each.match.get("unit", "")) not in kept:
                files[unit] = each.file
                parts = (f"{canonical(ref)} {each.values.get('value')}" for ref in each.refs or ("",))
                sides[-1].setdefault(unit, set()).update(parts)
    found: dict[str, str] = {}
    for unit, had in sides[0].items():
        likeness = {
            name: (files[name] == files[unit]) + len(had & has) / len(had)
            for name, has in sides[1].items()
            if name not in found.values()
        }
        if likeness and likeness[best := max(likeness, key=likeness.__getitem__)] >= 0.5:
            found[unit] = best
    return found


def edits_between(old: Sequence[Statement], new: Sequence[Statement]) -> tuple[list[Edit], list[Edit]]:
    """The edits; and the entries that changed places with one that they may overrule."""
    renamed = _renamed(old, new)
    old = [
        replace(each, match={"unit": renamed[each.match["unit"]]})
        if each.section == BOM and each.match.get("unit") in renamed
        else each
        for each in old
    ]
    before, after = _by_reference(old), _by_reference(new)
    refs: dict[tuple[int, int], list[str]] = {}
    pairs: dict[tuple[int, int], _Pair] = {}
    for key in {**after, **before}:
        for pair in _paired(before.get(key, ()), after.get(key, ())):
            pairs[ids := (id(pair[0]), id(pair[1]))] = pair
            refs.setdefault(ids, []).extend(filter(None, [key[-1]]))
    every = [Edit(*pair, tuple(sorted(refs[ids], key=_natural))) for ids, pair in pairs.items()]
    # The parts of a unit that came or went are told with it.
    whole = {each.unit for each in every if each.statement.section == "units" and each.kind != "changed"}
    whole -= set(renamed.values())
    edits = [
        each
        for each in every
        if (each.kind != "changed" or each.differences)
        and not (each.statement.section == BOM and each.unit in whole)
    ]
    kept = [each for each in every if each.old and each.new and each.statement.section in ORDERED]
    return edits, list(_reordered(kept))


def _reordered(kept: Sequence[Edit]) -> Iterator[Edit]:
    by_ref: dict[str, list[Edit]] = {}
    for each in kept:
        if each.statement.section != "library":  # its entries meet only under one part number
            for ref in each.refs or ("",):
                by_ref.setdefault(ref, []).append(each)
        else:
            by_ref.setdefault(str(each.statement.match), []).append(each)
    seen = set()
    for ref, edits in by_ref.items():
        for pair in combinations([*edits, *(by_ref.get("", []) if ref else [])], 2):
            first, second = sorted(pair, key=lambda each: each.old.number if each.old else 0)
            if (
                first not in seen
                and first.statement.number > second.statement.number
                and _overlap(first, second)
            ):
                seen.add(first)
                yield replace(first, after=second.old)


def _overlap(one: Edit, other: Edit) -> bool:
    first, second = one.statement, other.statement
    if first.refs and second.refs and None not in (one.unit, other.unit) and one.unit != other.unit:
        return False
    # Otherwise two units may be one inside the other, and a value may be spelt two ways.
    both_meet = "family" not in first.match.keys() & second.match.keys() or family_named(
        first.match["family"]
    ) == family_named(second.match["family"])
    disagree = any(
        first.values[key] != second.values[key] for key in first.values.keys() & second.values.keys()
    )
    named = [bool(each.refs or "part_number" in each.match) for each in (first, second)]
    return first.section == second.section and both_meet and disagree and named[0] == named[1]
