"""A step of a derivation, with the steps that it rests on."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from safetycase.model.export import Exportable
from safetycase.model.frozen import frozen
from safetycase.model.problems import Location
from safetycase.model.record import Record

PER_HOUR, HOURS = "/h", "h"
_MOST_TERMS = 8

ResultPath = tuple[str | int, ...]


@frozen
class Derivation(Exportable):
    """The children with a `share` add up to it, each `count` times. The others are what it depends on."""

    kind: str
    name: str
    value: float | str | None = None
    unit: str = ""
    title: str | None = None
    count: int = 1
    share: float | None = None
    formula: str | None = None
    numbers: str | None = None
    clause: str | None = None
    location: Location | None = None
    assumed: bool = False
    complete: bool = True  # false while a part below has no rate: the figure is then too low
    result: ResultPath | None = None  # where results.json holds the value
    notes: tuple[str, ...] = ()
    repeated: bool = False  # its children are left out, since they stand earlier in the tree
    hidden: int = 0  # the children that lie below the depth asked for
    children: tuple["Derivation", ...] = ()

    @property
    def amount(self) -> float:
        return self.count * self.value if isinstance(self.value, float | int) else 0.0


def figure(value: float) -> str:
    return f"{value:.5g}"


def summed(whole: Derivation, terms: Iterable[Derivation], *others: Derivation) -> Derivation:
    """With its terms, the highest first. A whole that the results do not hold is their sum."""
    ranked = sorted(terms, key=lambda each: -each.amount)
    total = math.fsum(each.amount for each in ranked) if whole.value is None else whole.amount
    # A term without a rate has no share, and stands first because nothing bounds it.
    unknown = [each for each in ranked if each.value is None]
    known = [
        replace(each, share=each.amount / total if total else 0.0)
        for each in ranked
        if each.value is not None
    ]
    return replace(whole, value=total, numbers=_sum_text(known), children=(*unknown, *known, *others))


def _sum_text(terms: Sequence[Derivation]) -> str | None:
    texts = [
        f"{each.count} · {figure(each.amount / each.count)}" if each.count > 1 else figure(each.amount)
        for each in terms[:_MOST_TERMS]
    ]
    if rest := terms[_MOST_TERMS:]:
        texts.append(figure(math.fsum(each.amount for each in rest)))
    return " + ".join(texts) or None


def declared(record: Record, key: str, value: float | str | None, unit: str = "") -> Derivation:
    """An input of the project, at its line, or assumed where the project is silent."""
    stated = record.node(key) is not None
    return Derivation(
        "input",
        key,
        "none" if value is None else value,
        "" if value is None else unit,
        location=record.location_of(key) if stated else None,
        assumed=not stated,
    )


def unfolded(top: Derivation, depth: int | None = None) -> Derivation:
    """Down to a depth. What stands in several places is unfolded in the first."""
    shown: dict[int, float] = {}

    def visit(step: Derivation, levels: float) -> Derivation:
        if not step.children:
            return step
        if not levels:
            return replace(step, children=(), hidden=len(step.children))
        if shown.get(id(step.children), 0) >= levels:
            return replace(step, children=(), repeated=True)
        shown[id(step.children)] = levels
        return replace(step, children=tuple(visit(each, levels - 1) for each in step.children))

    return visit(top, math.inf if depth is None else depth)
