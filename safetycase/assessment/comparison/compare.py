"""Two states of a project become a comparison."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

from safetycase.assessment.comparison import wording
from safetycase.assessment.comparison.causes import carriers, with_leading_change, with_version
from safetycase.assessment.comparison.edits import Edit, edits_between
from safetycase.assessment.comparison.findings import mended
from safetycase.assessment.comparison.gate import gate_notes, other_project, regressions_of
from safetycase.assessment.comparison.observed import observed
from safetycase.assessment.comparison.reach import (
    Effect,
    Reach,
    largest_first,
    may_move_figures,
    moves_between,
)
from safetycase.assessment.comparison.records import (
    TOLERANCE,
    Change,
    Comparison,
    Move,
    Origin,
    ToolChange,
    relative,
)
from safetycase.assessment.comparison.snapshot import Snapshot, read_snapshot, snapshot_of
from safetycase.assessment.comparison.what_if import WhatIf
from safetycase.assessment.results import Results
from safetycase.assessment.statements import NARRATIVE, Statement
from safetycase.model.frozen import frozen
from safetycase.model.language import tr
from safetycase.model.problems import Location
from safetycase.model.project import Project

MOST_RECOMPUTED = 50  # edits, the likeliest first
_INTERPLAY = 0.01  # of a function's whole move


@frozen
class Side:
    recorded: Snapshot
    project: Project | None = None  # where its inputs are at hand
    recomputed: Snapshot | None = None  # by this version, where the results came with the inputs
    notes: tuple[str, ...] = ()

    @property
    def current(self) -> Snapshot:
        return self.recomputed or self.recorded


def changes_since(baseline_json: bytes, results: Results) -> Comparison:
    """From these two alone, in the current language. Raises RefusalError for an unusable baseline."""
    return compare(Side(read_snapshot(baseline_json)), Side(snapshot_of(results)))


def compare(old: Side, new: Side, tolerance: float = TOLERANCE) -> Comparison:
    before, after = old.current, new.current
    abridged, one_tool = before.abridged or after.abridged, before.version == after.version
    stated = bool(before.statements and after.statements) and not abridged
    was, now = _statements(before, after)
    edits, reordered = edits_between(was, now)
    carried = carriers(edits, was, now)
    acting = [each for each in (*edits, *reordered) if each not in carried]
    reach = Reach(before, after, [*was, *now], acting)
    effects = {each: reach.effect(each, alone=stated and one_tool) for each in acting}
    notes = [*old.notes, *new.notes]
    if old.project and new.project:
        effects |= _recomputed(WhatIf(old.project, new.project, edits), effects)
        notes += _interplay(before, after, list(effects.values()))
    # Another order is a change only where it moves a figure.
    effects = {edit: each for edit, each in effects.items() if edit.kind != "reordered" or each.functions}
    tool = [*_by_tool(old.recorded, before), *_by_tool(after, new.recorded)]
    if stated and not one_tool and not any(map(may_move_figures, effects)):
        tool += _by_tool(before, after, with_checks=not effects)
    elif not one_tool:
        notes += _mixed_causes(before, after, reach.unexplained(), stated=stated)
    elif not abridged and (unexplained := reach.unexplained()):
        notes.append(
            tr("No change that was found accounts for this: {moves}.", moves=wording.moves_text(unexplained))
        )
    effects |= {edit: Effect(weight=max(effects[each].weight for each in by)) for edit, by in carried.items()}
    ranked = sorted(
        effects,
        key=lambda each: (
            -float(f"{effects[each].weight:.9g}"),
            each in carried,
            not effects[each].units,
            each.location,
        ),
    )
    regressions = tuple(
        with_version(with_leading_change(each, effects, reach) if stated else each, tool)
        for each in regressions_of(old.recorded, new.recorded, tolerance)
    )
    return Comparison(
        old=_origin(old.recorded),
        new=_origin(new.recorded),
        changes=tuple(
            _change(each, effects[each], _location(each, old, new), carried.get(each, ())) for each in ranked
        ),
        functions=largest_first(moves_between(old.recorded, new.recorded)),
        tool=tuple(tool),
        regressions=regressions,
        mended=tuple(dict.fromkeys(mended(old.recorded, new.recorded, regressions))),
        notes=(
            *notes,
            *_limits(before, after, list(effects.values())),
            *gate_notes(old.recorded, new.recorded),
        ),
    )


def _statements(old: Snapshot, new: Snapshot) -> tuple[Sequence[Statement], Sequence[Statement]]:
    if old.abridged or new.abridged:
        return (), ()
    if old.statements and new.statements:
        return old.statements, new.statements
    return list(observed(old)), list(observed(new))


def _recomputed(what_if: WhatIf, estimates: Mapping[Edit, Effect]) -> dict[Edit, Effect]:
    edits = sorted(filter(may_move_figures, estimates), key=lambda each: -estimates[each].weight)
    return {each: effect for each in edits[:MOST_RECOMPUTED] if (effect := what_if.effect(each))}


def _interplay(old: Snapshot, new: Snapshot, effects: Sequence[Effect]) -> Iterator[str]:
    for whole in moves_between(old, new):
        own = [(each, move) for each in effects for move in each.functions if move.function == whole.function]
        if whole.old and whole.new and all(each.recomputed for each, _ in own):
            added = whole.old + sum((move.new or 0.0) - (move.old or 0.0) for _, move in own)
            if abs(added - whole.new) > max(_INTERPLAY * abs(whole.new - whole.old), 1e-4 * whole.old):
                yield tr(
                    "The changes to {name} act on each other: their single effects add up to {added}, and "
                    "together they make {whole}.",
                    name=whole.function,
                    added=wording.percent(relative(whole.old, added)),
                    whole=wording.percent(relative(whole.old, whole.new)),
                )


def _by_tool(old: Snapshot, new: Snapshot, *, with_checks: bool = True) -> Iterator[ToolChange]:
    """Of two results of the same inputs."""
    if old.version != new.version:
        moves = largest_first(moves_between(old, new))
        found = [each for each in regressions_of(old, new) if each.check and with_checks]
        text = tr(
            "safetycase {old} to {new}, on the same inputs: {effect}",
            old=old.version,
            new=new.version,
            effect=wording.effect_text((), moves),
        )
        yield ToolChange(old.version, new.version, moves, tuple(found), text)


def _mixed_causes(
    old: Snapshot, new: Snapshot, unexplained: Sequence[Move], *, stated: bool
) -> Iterator[str]:
    yield tr(
        "The results come from safetycase {old} and {new}, and not all their inputs are at hand. Where a "
        "changed input reaches a figure, its effect cannot be told from that of the version.",
        old=old.version,
        new=new.version,
    )
    moves = wording.moves_text(unexplained)
    if moves and stated:
        yield tr("No changed input reaches these, so they come from the version: {moves}.", moves=moves)
    elif moves:
        yield tr("These come from the version, or from an input that is not recorded: {moves}.", moves=moves)


def _limits(old: Snapshot, new: Snapshot, effects: Sequence[Effect]) -> Iterator[str]:
    if name := other_project(old, new):
        yield tr("The older side may be another project: {name}.", name=name)
    if old.abridged or new.abridged:
        yield tr("A saved baseline holds no inputs, so none is named. Compare with a whole results.json.")
    elif not (old.statements and new.statements):
        yield tr(
            "One side does not record its inputs. Parts, failure modes, units, blocks and limits are "
            "compared as its figures show them; a change to coverage, ageing, hazards, waivers, evidence or "
            "prose is not named."
        )
    if any(not move.alone for each in effects for move in each.functions):
        yield tr(
            "A figure marked 'together with other causes' is the function's whole move. The rank of that "
            "change is an estimate, from the moves of the blocks and parts that it reaches."
        )


def _location(edit: Edit, old: Side, new: Side) -> Location:
    """In prose, the first line that differs."""
    statement = edit.statement
    if statement.section != NARRATIVE or edit.kind != "changed" or not (old.project and new.project):
        return edit.location
    language = statement.match["language"]
    before, after = (
        each.dossier_files.narrative[statement.name][language].text.split("\n")
        for each in (old.project, new.project)
    )
    differing = (number for number, (was, now) in enumerate(zip_longest(before, after), 1) if was != now)
    return replace(edit.location, line=next(differing, 1))


def _change(edit: Edit, effect: Effect, location: Location, counted_with: Sequence[Edit]) -> Change:
    statement = edit.statement
    what = wording.what_text(statement, edit.refs, edit.kind, edit.differences)
    result = wording.effect_text(effect.units, effect.functions)
    if counted_with:
        names = ", ".join(wording.subject_of(each.statement) for each in counted_with)
        result = tr("counted with the change to {subject}", subject=names)
    return Change(
        section=statement.section,
        name=statement.name,
        unit=edit.unit,
        refs=edit.refs,
        kind=edit.kind,
        location=location,
        differences=edit.differences,
        units=effect.units,
        functions=effect.functions,
        recomputed=effect.recomputed,
        what=what,
        effect=result,
        text=f"{what}, {location}: {result}",
    )


def _origin(snapshot: Snapshot) -> Origin:
    project = snapshot.project
    return Origin(
        project.title,
        project.id,
        project.version,
        snapshot.tool_version,
        snapshot.data_version,
        snapshot.verdict,
    )
