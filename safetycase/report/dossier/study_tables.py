"""The rows of the dossier's tables on methods, limits, sensitivity and structures."""

import math
from collections.abc import Sequence

import numpy as np

from safetycase.dependability import comparison, parameters
from safetycase.dependability.block import BlockResult
from safetycase.dependability.formula import Step
from safetycase.dependability.limits import CHANNEL_MTTDF, Limit
from safetycase.dependability.sensitivity import Sensitivity
from safetycase.model.blocks import Structure
from safetycase.model.frozen import frozen
from safetycase.model.language import mark, term, tr
from safetycase.model.wording import at_most, rounded_down, rounded_up, time_text
from safetycase.report import typeset

LEADING_INPUTS = 8

_LIMITS = {
    parameters.PERIOD: mark("Period of {of}"),
    parameters.NEGATION: mark("Negation time"),
    parameters.REPAIR: mark("Repair time"),
    parameters.MEAN_TIME: mark("Mean time of {of}"),
    parameters.PROOF_TEST: mark("Proof-test interval"),
    parameters.OVERHAUL: mark("Overhaul interval"),
    parameters.CHANNEL_RATE: mark("Rate of {of}"),
    CHANNEL_MTTDF: mark("MTTDF of {of}"),
}
_INPUTS = {
    "rate": mark("Dangerous rate of {of}"),
    "wear": mark("Wear of {of}"),
    "undetected_rate": mark("Undetected rate of {of}"),
    "period": mark("Period of {of}"),
    "uncovered": mark("Share that {of} misses"),
    "negation_time": mark("Negation time of {of}"),
    "proof_test": mark("Proof-test interval of {of}"),
    "untested": mark("Share that the proof test of {of} misses"),
    "overhaul": mark("Overhaul interval of {of}"),
    "repair": mark("Repair time of {of}"),
    "common_cause": mark("Common cause of {of}"),
    "common_cause_detected": mark("Common cause of detected faults of {of}"),
    "transition_time": mark("Mean time of {of}"),
    "transition_rate": mark("Rate of {of}"),
    "event_rate": mark("Rate of the event {of}"),
    "safe_down_time": mark("Safe down time of {of}"),
}


@frozen
class LimitRow:
    what: str
    current: str
    bound: str
    limit: Limit


def limit_rows(block: BlockResult) -> list[LimitRow]:
    """Each limit is rounded to its safe side."""
    rows = []
    for each in block.limits:
        if each.parameter == parameters.CHANNEL_RATE:
            current = typeset.per_hour(each.current or 0)
            bound = each.limit and f"≤ {typeset.per_hour(rounded_down(each.limit))}"
        elif each.parameter == CHANNEL_MTTDF:
            current = typeset.hours(each.current)
            bound = each.limit and f"≥ {typeset.hours(rounded_up(each.limit))}"
        else:
            current = time_text(each.current) if each.current else tr("none")
            bound = each.limit and f"≤ {at_most(each.limit)}"
        what = tr(_LIMITS[each.parameter], of=each.of or tr("a channel"))
        rows.append(LimitRow(what, current, bound or term(each.status), each))
    return rows


def worksheet_inputs(block: BlockResult) -> list[Step]:
    """Of all its closed forms, which use the same symbols."""
    given = {step.symbol: step for each in block.methods.values() for step in each.steps if not step.formula}
    return sorted(given.values(), key=lambda step: ("λTβ".index(step.symbol[0]), step.symbol))


@frozen
class Bar:
    left: str
    width: str


@frozen
class SensitivityRow:
    what: str
    halved: str
    doubled: str
    bars: tuple[Bar, Bar]


def sensitivity_rows(found: Sequence[Sensitivity]) -> list[SensitivityRow]:
    """Bars run from the present PFH, on a logarithmic scale that the widest fills."""
    shown = found[:LEADING_INPUTS]

    def logarithm(ratio: float | None) -> float:
        return math.log(max(1.0 if ratio is None else ratio, 1e-3))

    widest = max(
        (abs(logarithm(ratio)) for each in shown for ratio in (each.halved, each.doubled)), default=1.0
    )

    def bar(ratio: float | None) -> Bar:
        end = 50 * logarithm(ratio) / widest
        return Bar(f"{50 + min(end, 0):.1f}%", f"{abs(end):.1f}%")

    def change(ratio: float | None) -> str:
        return typeset.NOTHING if ratio is None else typeset.fixed((ratio - 1) * 100, 1, "+") + "\xa0%"

    return [
        SensitivityRow(
            tr(_INPUTS[each.parameter], of=each.of),
            change(each.halved),
            change(each.doubled),
            (bar(each.halved), bar(each.doubled)),
        )
        for each in shown
    ]


def without_repair(
    structure: Structure, block: BlockResult, life: float
) -> tuple[float | None, float | None]:
    """The mean time to dangerous failure, and the probability of working to the end of the life."""
    rate = max(each.dangerous_rate for each in block.channels)
    if structure not in comparison.STRUCTURES or not rate:
        return None, None
    return comparison.mean_exposure(structure) / rate, float(
        comparison.reliability(structure, np.array([rate * life]))[0]
    )
