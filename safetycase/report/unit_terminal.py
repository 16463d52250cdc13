"""One BOM's rates as plain lines. A layout library would take longer over them than the prediction does."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import zip_longest

from safetycase.compliance.checks import Check
from safetycase.model.references import compact
from safetycase.prediction.names import kind
from safetycase.prediction.part_rate import PartRate
from safetycase.prediction.unit_rate import UnitRate
from safetycase.report.typeset import shortened

_HEADER = ("References", "Value", "Family", "Qty", "FIT each", "FIT")
_WORDED = 3  # the columns that stand left, and may be folded
_GAP = "   "
_NARROWEST = 10


def unit_lines(unit: UnitRate, checks: Iterable[Check], width: int) -> Iterator[str]:
    yield from _table(_rows(unit.parts), width)
    yield ""
    for each in unit.excluded:
        yield f"left out {compact(each.refs) or each.value}: {each.reason} ({each.location})"
    for text in unit.assumed:
        yield f"assumed  {text}"
    if defaulted := sum(part.quantity for part in unit.parts if part.assumed):
        yield f"assumed  inputs of {defaulted} parts; --json lists each"
    for check in checks:
        if check.status != "pass":
            subject = check.subject.removeprefix(": ")
            yield f"{check.status} {subject and f'{subject}: '}{check.message} ({check.id}, {check.location})"
            if check.id != "part.rated":
                yield f"     {check.remedy}"
    if rules := dict.fromkeys(part.suggested_rule for part in unit.parts if part.suggested_rule):
        yield "\nTo rate these parts, paste under 'parts:' in the project, and fill in any blank:"
        yield from (f"  {rule}" for rule in rules)
    total = (
        f"{unit.rate:.3e} /h" if unit.complete else f"more than {unit.rate:.3e} /h, since some have no rate"
    )
    yield f"\n{unit.part_count} parts in {unit.environment} at {unit.ambient:g} °C: {total}"


def _rows(parts: Iterable[PartRate]) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    named = cache(kind)
    for part in parts:
        each, total = (
            ("none", "") if part.rate is None else (f"{part.rate * 1e9:.2f}", f"{part.line_rate * 1e9:.1f}")
        )
        refs = shortened(compact(part.refs))
        rows.append((refs, part.value[:30], named(part.family, part.style), str(part.quantity), each, total))
    return rows


def _table(rows: Sequence[tuple[str, ...]], width: int) -> Iterator[str]:
    needed = [max(map(len, column)) for column in zip(_HEADER, *rows, strict=True)]
    widths, gaps = list(needed), len(_GAP) * (len(_HEADER) - 1)
    while sum(widths) + gaps > width and (widest := max(widths[:_WORDED])) > _NARROWEST:
        widths[widths.index(widest)] -= 1
    line = _GAP.join(f"%{'-' if at < _WORDED else ''}{each}s" for at, each in enumerate(widths)).__mod__
    yield line(_HEADER)
    yield "-" * (sum(widths) + gaps)
    if widths == needed:
        yield from map(line, rows)
        return
    for row in rows:
        folded = [
            textwrap.wrap(cell, most) if len(cell) > most else [cell]
            for cell, most in zip(row, widths, strict=True)
        ]
        yield from map(line, zip_longest(*folded, fillvalue=""))
