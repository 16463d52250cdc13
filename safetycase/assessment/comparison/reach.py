"""What each edit did, as far as two results show it without recomputing."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from safetycase.assessment.comparison.edits import Edit
from safetycase.assessment.comparison.records import Move, UnitMove, moved, relative
from safetycase.assessment.comparison.snapshot import Snapshot
from safetycase.assessment.statements import BOM, Statement, spelt
from safetycase.model.frozen import frozen
from safetycase.model.references import canonical
from safetycase.prediction.rules import family_named

_RULES = ("library", "parts")
_OF_AGE = ("aging", "records")
_OF_A_UNIT = (BOM, "failure_modes", *_OF_AGE)
_MODELS = ("units", "diagnostics", "repairs", "blocks", "functions")
_WORDS = (
    "title",
    "source",
    "reason",
    "fail_safety",
    "element_type",
    "useful_life",
    "cut_set_order",
    "max_nodes",
)


@frozen
class Effect:
    units: tuple[UnitMove, ...] = ()
    functions: tuple[Move, ...] = ()
    weight: float = 0.0  # what it is ranked by: its largest relative effect on a function
    recomputed: bool = False


def largest_first(moves: Iterable[Move]) -> tuple[Move, ...]:
    return tuple(sorted(moves, key=lambda each: (-float(f"{each.size:.9g}"), each.function)))


def moves_between(old: Snapshot, new: Snapshot) -> Iterator[Move]:
    for name in {**new.functions, **old.functions}:
        before, after = old.functions.get(name), new.functions.get(name)
        move = Move(
            name,
            before.pfh_assessed if before else None,
            after.pfh_assessed if after else None,
            before.sil if before else None,
            after.sil if after else None,
        )
        if moved(move.old, move.new) or move.old_sil != move.new_sil:
            yield move


def may_move_figures(edit: Edit) -> bool:
    if edit.statement.section not in ("conditions", *_RULES, *_OF_A_UNIT, *_MODELS):
        return False
    if edit.kind != "changed":
        return edit.statement.section != "functions"
    keys = [each.key for each in edit.differences]
    keys = [key for key in keys if not key.startswith("target.") or key == "target.basis"]
    # A name of the user's own, as in channel.source, may look like one of these words.
    return any(key not in _WORDS and not (key.startswith("tree.") and key.endswith(_WORDS)) for key in keys)


class Reach:
    """A function's move is put down to an edit only where no other edit can reach that function."""

    def __init__(
        self, old: Snapshot, new: Snapshot, statements: Iterable[Statement], edits: Sequence[Edit]
    ) -> None:
        self._old, self._new = old, new
        self._users: dict[str, set[str]] = {}
        for each in statements:
            for used in each.uses:
                self._users.setdefault(used, set()).add(f"{each.section}/{each.name}")
        self._part_moves = {edit: self._parts_moved(edit) for edit in edits}
        self._reached = {edit: self._closure(self._start(edit)) for edit in edits}
        self._reaching: dict[str, list[Edit]] = {}
        for edit, nodes in self._reached.items():
            for node in nodes:
                self._reaching.setdefault(node, []).append(edit)
        self._moves = [each for each in moves_between(old, new) if None not in (each.old, each.new)]
        self._rate_edits: dict[str, list[Edit]] = {}
        self._claims = {edit: self._claim(edit) for edit in edits}
        self._shares: dict[str, dict[Edit, float]] = {}

    @cached_property
    def _rates(self) -> dict[str, dict[str, tuple[float, set[str | None]]]]:
        """By unit and reference: how far the rate of each part moved, and its families."""
        found: dict[str, dict[str, list[tuple[float, str | None, bool]]]] = {}
        for sign, snapshot in ((-1, self._old), (1, self._new)):
            for name, unit in snapshot.units.items():
                for part in unit.parts:
                    counts = [(canonical(ref), 1) for ref in part.refs]
                    counts += (
                        [(spelt(part.value), extra)] if (extra := part.quantity - len(part.refs)) else []
                    )
                    for ref, count in counts:
                        entry = (sign * count * (part.rate or 0.0), part.family, part.rate is None)
                        found.setdefault(name, {}).setdefault(ref, []).append(entry)
        rates: dict[str, dict[str, tuple[float, set[str | None]]]] = {}
        for name, parts in found.items():
            for ref, sides in parts.items():
                change = sum(each[0] for each in sides)
                if (
                    abs(change) > 1e-9 * abs(sides[0][0])
                    or len({each[1:] for each in sides}) > 1
                    or len(sides) == 1
                ):
                    rates.setdefault(name, {})[ref] = (change or 1e-300, {each[1] for each in sides})
        return rates

    def _parts_moved(self, edit: Edit) -> dict[str, float]:
        """By unit: how far the rates moved of the parts that a BOM line or a rule may mean."""
        statement = edit.statement
        if statement.section not in (BOM, *_RULES):
            return {}
        refs = edit.refs or ((statement.name,) if statement.section == BOM else ())
        found: dict[str, list[float]] = {}
        for key, parts in self._rates.items():
            name = self._declared(key)
            inside = not refs and f"units/{edit.unit}" in self._closure([f"units/{name}"])
            if edit.unit in (None, name) or inside:
                meant = [parts[ref] for ref in refs if ref in parts] if refs else list(parts.values())
                family = statement.match.get("family") if "family" not in statement.values else None
                moves = [each for each, families in meant if not family or family_named(family) in families]
                if moves:
                    found.setdefault(name, []).extend(moves)
        return {name: math.copysign(sum(map(abs, each)), sum(each)) for name, each in found.items()}

    def _declared(self, key: str) -> str:
        """A unit's copy under other conditions is named after its place: rack/cpu."""
        return key if f"units/{key}" in self._users else key.rpartition("/")[2]

    def _start(self, edit: Edit) -> list[str]:
        section, name = edit.statement.section, edit.statement.name
        if not may_move_figures(edit):
            return []
        if section in (BOM, *_RULES):
            return [f"units/{each}" for each in self._part_moves[edit]]
        if section in _OF_A_UNIT:
            return [f"units/{edit.unit}"]
        if section == "conditions":
            return [
                f"{kind}/{each}"
                for kind in ("units", "blocks", "functions")
                for each in getattr(self._new, kind)
            ]
        # What came or went acts through the entry that uses it.
        return [f"{section}/{name}"] if edit.kind == "changed" else []

    def _closure(self, start: Iterable[str]) -> set[str]:
        found, waiting = set(), list(start)
        while waiting:
            if (node := waiting.pop()) not in found:
                found.add(node)
                waiting += self._users.get(node, ())
        return found

    def unexplained(self) -> list[Move]:
        return [each for each in self._moves if f"functions/{each.function}" not in self._reaching]

    def _of_rate(self, unit: str) -> list[Edit]:
        """The edits that may have moved a unit's constant rate."""
        if unit not in self._rate_edits:
            reaching = self._reaching.get(f"units/{unit}", ())
            self._rate_edits[unit] = [each for each in reaching if each.statement.section not in _OF_AGE]
        return self._rate_edits[unit]

    def _unit_move(self, name: str) -> UnitMove | None:
        before, after = self._old.units.get(name), self._new.units.get(name)
        if before and after and moved(before.dangerous_rate, after.dangerous_rate):
            return UnitMove(name, before.dangerous_rate, after.dangerous_rate)
        return None

    def _claim(self, edit: Edit) -> dict[str, float]:
        """By unit: about what share of its dangerous rate the edit moved."""
        if parts := self._part_moves[edit]:
            return {name: abs(change / self._totals.get(name, change)) for name, change in parts.items()}
        if (
            self._reached[edit]
            and edit.statement.section not in _OF_AGE
            and (move := self._unit_move(edit.unit or ""))
        ):
            return {move.unit: abs(relative(move.old, move.new)) / len(self._of_rate(move.unit))}
        return {}

    @cached_property
    def _totals(self) -> dict[str, float]:
        units = self._old.units.items()
        return {
            name: total
            for name, unit in units
            if (total := sum((each.rate or 0.0) * each.quantity for each in unit.parts))
        }

    def _shared(self, node: str, old: float, new: float) -> dict[Edit, float]:
        """A PFH is taken to follow its units' rates. The other edits share the rest of its move evenly."""
        if node not in self._shares:
            whole = abs(new - old)
            claims = {
                edit: old
                * sum(
                    share
                    for unit, share in self._claims[edit].items()
                    if node in self._closure([f"units/{unit}"])
                )
                for edit in self._reaching[node]
            }
            claimed, others = sum(claims.values()), sum(not each for each in claims.values())
            scale = whole / claimed if claimed and (claimed > whole or not others) else 1.0
            rest = max(whole - claimed, 0.0) / (others or 1)
            self._shares[node] = {edit: each * scale or rest for edit, each in claims.items()}
        return self._shares[node]

    def _weight(self, edit: Edit, move: Move) -> float:
        node, old = f"functions/{move.function}", move.old or 0.0
        counts = self._new.functions[move.function].blocks
        blocks = [
            each for each in counts if f"blocks/{each}" in self._reached[edit] and each in self._old.blocks
        ]
        if len(self._reaching[node]) == 1 or not blocks:
            return relative(old, old + self._shared(node, old, move.new or 0.0)[edit])
        own = sum(
            counts[each]
            * self._shared(
                f"blocks/{each}", self._old.blocks[each].pfh_assessed, self._new.blocks[each].pfh_assessed
            )[edit]
            for each in blocks
        )
        return relative(old, old + own)

    def rise(self, edit: Edit, move: Move) -> float:
        """About how far an edit raised a function. One that lowered the rates that it touches did not."""
        if len(self._reaching[f"functions/{move.function}"]) > 1:
            rates = [*self._part_moves[edit].values()]
            if not rates and self._claims[edit] and (unit := self._unit_move(edit.unit or "")):
                rates = [unit.new - unit.old]
            if rates and max(rates) < 0:
                return 0.0
        return max(self._weight(edit, move), 1e-100)

    def effect(self, edit: Edit, *, alone: bool) -> Effect:
        """`alone` is false where causes are at work that are not among the edits."""
        weights = {
            replace(each, alone=alone and len(self._reaching[node]) == 1): self._weight(edit, each)
            for each in self._moves
            if (node := f"functions/{each.function}") in self._reached[edit]
        }
        names = [name for name in self._new.units if f"units/{name}" in self._reached[edit]]
        units = [self._unit_move(name) for name in names if self._of_rate(name) == [edit]]
        moves = sorted(weights, key=lambda each: (-float(f"{weights[each]:.9g}"), each.function))
        return Effect(tuple(filter(None, units)), tuple(moves), max(weights.values(), default=0.0))
