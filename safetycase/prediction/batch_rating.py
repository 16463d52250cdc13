"""Rates the parts of a BOM. Those that differ only in their figures are worked out on one sheet."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from functools import partial
from itertools import repeat
from typing import Any

from safetycase.model.batches import DifferenceError, agreed, in_batches
from safetycase.model.parts import Attribute
from safetycase.model.problems import InputError, Problem
from safetycase.prediction.figures import Figures, each_of, figures
from safetycase.prediction.part_rate import PartRate
from safetycase.prediction.rating import names_of, rate_part
from safetycase.prediction.rules import Part
from safetycase.prediction.setting import Setting
from safetycase.prediction.worksheet import MARKING, Input


def rate_parts(parts: Sequence[Part], setting: Setting, problems: list[Problem]) -> list[PartRate]:
    """What `rate_part` gives for each, but for those that add to the problems."""

    def alone(part: Part) -> PartRate | None:
        try:
            return rate_part(part, setting)
        except InputError as error:
            problems.extend(error.problems)
            return None

    return list(filter(None, in_batches(parts, partial(_together, setting=setting), alone)))


def _together(parts: list[Part], setting: Setting) -> Iterable[PartRate | None]:
    agreed([(part.line.kind, tuple(part.readings), *part.line.attributes) for part in parts])
    readings = {family: _as_one([part.readings[family] for part in parts]) for family in parts[0].readings}
    try:
        rated = rate_part(Part(parts[0].line, (), 1, readings), setting)
    except (InputError, TypeError):  # the second, where a model does with a figure what only a float allows
        rated = None
    if rated is None or rated.rate is None:  # each part has a problem or a suggested rule of its own
        raise DifferenceError(range(len(parts)))
    return _spread(rated, parts)


def _as_one(readings: Sequence[Mapping[str, Attribute]]) -> dict[str, Attribute]:
    """Figures, markings and places may differ. All else must agree."""
    common = {}
    for name in agreed(map(tuple, readings)):
        values, locations, bases, tentative = zip(*[each[name] for each in readings], strict=True)
        varies = agreed(map(type, values)) in (float, int) or name == MARKING
        value = figures(values) if varies else agreed(values)
        common[name] = Attribute(value, figures(locations), agreed(bases), agreed(tentative))
    return common


def _spread(rated: PartRate, parts: Sequence[Part]) -> Iterable[PartRate]:
    """The batch's rate as a rate for each part."""
    count = len(parts)
    columns: dict[str, Iterable[Any]] = {
        each.name: each_of(getattr(rated, each.name), count) for each in fields(rated)
    }
    columns.update(zip(list(columns), zip(*map(names_of, parts), strict=True), strict=False))
    factors = [each_of(each, count) for each in rated.factors.values()]
    inputs = [_inputs(each, count) for each in rated.inputs.values()]
    columns["factors"] = _mappings(rated.factors, factors, count)
    columns["inputs"] = _mappings(rated.inputs, inputs, count)
    if rated.rate_by_phase:
        columns["rate_by_phase"] = zip(*[each_of(each, count) for each in rated.rate_by_phase], strict=True)
    return map(PartRate, *columns.values())


def _inputs(shared: Input, count: int) -> Iterable[Input]:
    if isinstance(shared.value, Figures) or isinstance(shared.location, Figures):
        return map(Input, each_of(shared.value, count), each_of(shared.location, count))
    return repeat(shared, count)


def _mappings(names: Iterable[str], columns: Sequence[Iterable[Any]], count: int) -> Iterable[dict[str, Any]]:
    rows = zip(*columns, strict=True) if columns else repeat((), count)
    return map(dict, map(zip, repeat(tuple(names)), rows))
