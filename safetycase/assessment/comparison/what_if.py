"""What each edit does alone: the older project is computed again with that edit and no other."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from safetycase.assessment.aging import life_of
from safetycase.assessment.comparison.edits import Edit
from safetycase.assessment.comparison.reach import Effect, largest_first
from safetycase.assessment.comparison.records import Move, UnitMove, moved, relative
from safetycase.assessment.statements import BOM, LISTED, RECORDS, line_name
from safetycase.assessment.system import system_of
from safetycase.compliance.bands import sil_band
from safetycase.life.aged_unit import unit_inputs
from safetycase.model.frozen import frozen
from safetycase.model.parts import BomLine
from safetycase.model.problems import InputError, Problem, RefusalError
from safetycase.model.project import Project
from safetycase.model.references import canonical
from safetycase.prediction.assembly import Assembler
from safetycase.prediction.rules import RuleBook

_DEFINITIONS = ("units", "diagnostics", "repairs", "blocks")


@frozen
class _Figures:
    units: Mapping[str, float]
    functions: Mapping[str, tuple[float, int | None]]


def _figures(project: Project) -> _Figures | None:
    """None where the project is not sound, as when an edit needs another."""
    problems: list[Problem] = []
    assembler = Assembler(project, RuleBook(project.parts, project.library))
    try:
        units = {name: assembler.assemble(name) for name in project.units}
        entries = life_of(project, assembler, units, problems).entries
        if problems:
            return None
        system = system_of(project, unit_inputs(units, entries), problems)
    except (InputError, RefusalError):
        return None
    pfh = {name: each.assessed(each.pfh()) for name, each in system.functions.items()}
    functions = {
        name: (each, sil_band(each) if system.functions[name].complete else None)
        for name, each in pfh.items()
    }
    return (
        None
        if problems
        else _Figures({name: each.result.dangerous_rate for name, each in units.items()}, functions)
    )


class WhatIf:
    def __init__(self, old: Project, new: Project, edits: Sequence[Edit]) -> None:
        self._new, self._with_bom = new, set(old.boms)
        added = new.units.keys() - old.units.keys()
        # What is newly defined has no effect until an edit uses it, so it is there from the start.
        self._given = [
            each
            for each in edits
            if each.kind == "added" and (each.statement.section in _DEFINITIONS or each.unit in added)
        ]
        self._old = replace(
            old,
            boms={**new.boms, **old.boms},
            service_records={**new.service_records, **old.service_records},
            axle_trials={},
            trial_records={},
            hazards={},
        )
        self._base = _figures(self._with(self._given))

    def effect(self, edit: Edit) -> Effect | None:
        """None where the edit cannot be made alone."""
        if edit in self._given or (edit.kind == "removed" and edit.statement.section in _DEFINITIONS):
            return Effect(recomputed=True)
        if edit.statement.section == BOM and edit.unit not in self._with_bom:
            return None
        if not (before := self._base) or not (after := _figures(self._with([*self._given, edit]))):
            return None
        units = [UnitMove(name, rate, after.units[name]) for name, rate in before.units.items()]
        units = sorted(
            (each for each in units if moved(each.old, each.new)),
            key=lambda each: -abs(relative(each.old, each.new)),
        )
        moves = [
            Move(name, pfh, after.functions[name][0], sil, after.functions[name][1])
            for name, (pfh, sil) in before.functions.items()
        ]
        ranked = largest_first(
            each for each in moves if moved(each.old, each.new) or each.old_sil != each.new_sil
        )
        return Effect(tuple(units), ranked, ranked[0].size if ranked else 0.0, recomputed=True)

    def _with(self, edits: Sequence[Edit]) -> Project:
        project = self._old
        for edit in edits:
            if edit.statement.section not in LISTED:
                project = replace(project, **self._changed(project, edit))
        lists: dict[str, Any] = {
            section: _list_with(getattr(project, section), getattr(self._new, section), chosen)
            for section in LISTED
            if (chosen := [each for each in edits if each.statement.section == section])
        }
        return replace(project, **lists)

    def _changed(self, project: Project, edit: Edit) -> dict[str, Any]:
        new, section, name = self._new, edit.statement.section, edit.statement.name
        if section == "conditions":
            return {section: new.conditions}
        if section == BOM:
            unit = edit.unit or ""
            lines = _lines_with(
                project.boms[unit].lines, new.boms[unit].lines if unit in new.boms else (), edit
            )
            return {"boms": {**project.boms, unit: replace(project.boms[unit], lines=lines)}}
        if section == RECORDS:
            if not (edit.old and edit.new):
                return {}  # they come and go with the unit's field_data
            return {"service_records": {**project.service_records, name: new.service_records[name]}}
        changed = {section: {**getattr(project, section), name: getattr(new, section)[name]}}
        if section == "units" and not ((data := new.units[name].field_data) and data.records):
            changed["service_records"] = {
                key: each for key, each in project.service_records.items() if key != name
            }
        return changed


def _split(refs: Iterable[str], edit: Edit) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The references that the edit is about, and the others."""
    meant = set(edit.refs)
    return tuple(each for each in refs if canonical(each) in meant), tuple(
        each for each in refs if canonical(each) not in meant
    )


def _lines_with(old: Sequence[BomLine], new: Sequence[BomLine], edit: Edit) -> tuple[BomLine, ...]:
    def meant(line: BomLine) -> tuple[tuple[str, ...], int]:
        if edit.refs:
            return (refs := _split(line.refs, edit)[0]), len(refs)
        return (), line.quantity - len(line.refs) if line_name(line) == edit.statement.name else 0

    kept = [
        replace(each, refs=_split(each.refs, edit)[1], quantity=each.quantity - meant(each)[1])
        for each in old
    ]
    taken = [replace(each, refs=meant(each)[0], quantity=meant(each)[1]) for each in new]
    return tuple(each for each in (*kept, *taken) if each.quantity)


def _narrowed(record: Any, edit: Edit, side: int) -> list[Any]:
    """An entry for the edit's references (side 0) or for its others (side 1), unless there are none."""
    selector = getattr(record, "match", record)
    if not edit.refs:
        return [] if side else [record]
    if not (refs := _split(selector.refs, edit)[side]):
        return []
    narrowed = selector.changed(refs=refs)
    return [narrowed if selector is record else record.changed(match=narrowed)]


def _list_with(old: Sequence[Any], new: Sequence[Any], edits: Sequence[Edit]) -> tuple[Any, ...]:
    """A changed entry keeps its place, and an added one follows what it follows in the newer list."""
    places = [[each] for each in old]
    front: list[Any] = []
    for edit in edits:
        if edit.old:
            places[edit.old.number] = _narrowed(old[edit.old.number], edit, 1)
        if edit.after and edit.old:
            places[edit.after.number] += _narrowed(old[edit.old.number], edit, 0)
        elif edit.new:
            number = edit.old.number if edit.old else _predecessor(old, new[: edit.new.number])
            (front if number is None else places[number]).extend(_narrowed(new[edit.new.number], edit, 0))
    return (*front, *(each for place in places for each in place))


def _predecessor(old: Sequence[Any], earlier: Sequence[Any]) -> int | None:
    def selector(record: Any) -> list[object]:
        return [
            getattr(getattr(record, "match", record), key, None)
            for key in ("unit", "refs", "family", "mode", "part_number")
        ]

    numbers = {str(selector(each)): number for number, each in enumerate(old)}
    return next((numbers[key] for each in reversed(earlier) if (key := str(selector(each))) in numbers), None)
