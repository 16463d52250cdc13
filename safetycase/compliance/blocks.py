"""Rules on what a block claims."""

import math
from collections.abc import Iterable, Iterator, Mapping

from safetycase.compliance.checks import OWN_RULE, Check
from safetycase.dependability.block import BlockResult
from safetycase.dependability.design import Design
from safetycase.dependability.faults import longest_credited
from safetycase.dependability.own_chain import unlisted_stops
from safetycase.model.blocks import Block, Diagnostic
from safetycase.model.language import tr
from safetycase.model.quantities import YEAR
from safetycase.model.wording import time_text

COMMON_CAUSE_CLAUSE = "EN 50129:2018, A.4.3.5"
LOWEST_PLAIN_COMMON_CAUSE = 0.005  # second-hand: the lowest that IEC 61508-6 Annex D gives


def block_checks(name: str, design: Design, result: BlockResult) -> Iterator[Check]:
    yield from _diagnostics_credited(name, design)
    for rule in (
        _common_cause,
        _prevents_hazard,
        _slow_peak,
        _diagnostics_run,
        _one_channel_permits,
        _overhaul,
        _unlisted_stops,
        _zero,
    ):
        yield from rule(name, design.block, result)


def diagnostic_checks(
    diagnostics: Mapping[str, Diagnostic], blocks: Iterable[BlockResult]
) -> Iterator[Check]:
    credited = {fault.diagnostic for each in blocks for fault in each.faults}
    for name, each in diagnostics.items():
        if name in credited and not each.reason:
            message = tr(
                "its coverage of {percent:g} % is stated without a reason", percent=100 * each.coverage
            )
            remedy = tr("add 'reason', or name the evidence")
            yield Check(
                "diagnostic.reason", name, "open", OWN_RULE, message, remedy, each.location, each.coverage
            )


def _common_cause(name: str, block: Block, result: BlockResult) -> Iterator[Check]:
    if not block.structure or block.structure.needed == 1:
        return
    claims = {"common_cause": block.common_cause}
    if block.common_cause_detected is not None and any(fault.diagnostic for fault in result.faults):
        claims["common_cause_detected"] = block.common_cause_detected
    key = min(claims, key=claims.__getitem__)
    if (share := claims[key]) < LOWEST_PLAIN_COMMON_CAUSE:
        message = tr(
            "{key} is {percent:g} %, and a share below 0.5 % needs evidence", key=key, percent=share * 100
        )
        remedy, place = tr("name the common-cause analysis that shows it as evidence"), block.location_of(key)
        yield Check(
            "block.common_cause",
            name,
            "open",
            COMMON_CAUSE_CLAUSE,
            message,
            remedy,
            place,
            share,
            LOWEST_PLAIN_COMMON_CAUSE,
        )


def _prevents_hazard(name: str, block: Block, result: BlockResult) -> Iterator[Check]:
    if claiming := ", ".join(fault.diagnostic or "" for fault in result.faults if fault.prevents_hazard):
        message = tr(
            "that {diagnostics} reacts before a wrong output can act needs evidence", diagnostics=claiming
        )
        remedy = tr("name that evidence, the checker's own failures included")
        place = block.location_of("diagnostics")
        yield Check("block.prevents_hazard", name, "open", "EN 50129:2018, B.3.3.3", message, remedy, place)


def _diagnostics_credited(name: str, design: Design) -> Iterator[Check]:
    if slow := design.detection.uncredited:
        message = tr(
            "{diagnostics} gets no credit: the period is over half the proof-test interval or the "
            "service life",
            diagnostics=", ".join(slow),
        )
        remedy, place = tr("run it more often"), design.block.location_of("diagnostics")
        period, most = (
            max(design.diagnostics[each].period for each in slow),
            longest_credited(design.block, design.life),
        )
        yield Check("block.slow_diagnostic", name, "warn", OWN_RULE, message, remedy, place, period, most)


def _slow_peak(name: str, block: Block, result: BlockResult) -> Iterator[Check]:
    """Just before a test of several years' period, a fault has waited longer than the model says."""
    interval = min(block.proof_test or math.inf, len(result.pfh_by_year) * YEAR)
    periods = {fault.diagnostic or "": fault.period or 0.0 for fault in result.faults}
    slow = [
        diagnostic
        for diagnostic, period in periods.items()
        if period > YEAR / 2 and period - YEAR / 2 > -period * math.expm1((YEAR / 2 - interval) / period)
    ]
    if slow:
        message = tr(
            "{diagnostics} runs so rarely that the year before it may be worse than calculated",
            diagnostics=", ".join(slow),
        )
        location = block.location_of("diagnostics")
        yield Check(
            "block.rare_diagnostic",
            name,
            "warn",
            OWN_RULE,
            message,
            tr("declare it as the proof test"),
            location,
        )


def _diagnostics_run(name: str, block: Block, result: BlockResult) -> Iterator[Check]:
    if result.absent_diagnostics:
        message = tr(
            "an FMEDA relies on {diagnostics}, which the block does not run",
            diagnostics=", ".join(result.absent_diagnostics),
        )
        remedy = tr("add it to the block's diagnostics; until then those faults count as undetected")
        yield Check("block.absent_diagnostic", name, "warn", OWN_RULE, message, remedy, block.location)


def _one_channel_permits(name: str, block: Block, _: BlockResult) -> Iterator[Check]:
    if (structure := block.structure) and structure.needed == 1 < structure.channels:
        count = structure.channels
        yield Check(
            "block.notation",
            name,
            "warn",
            OWN_RULE,
            tr(
                "in railway notation one channel of {structure} can permit alone, which multiplies the "
                "hazard",
                structure=str(structure),
            ),
            tr(
                "if IEC 61508's {structure} is meant, write {count}oo{count}",
                structure=str(structure),
                count=count,
            ),
            block.location_of("structure"),
        )


def _overhaul(name: str, block: Block, _: BlockResult) -> Iterator[Check]:
    if (full := block.overhaul) and (partial := block.proof_test) and full < partial:
        message = tr(
            "its overhaul interval, {overhaul}, is shorter than its proof-test interval, {test}, and is "
            "credited as that of a full test",
            overhaul=time_text(full),
            test=time_text(partial),
        )
        remedy, place = tr("check that the two intervals are not swapped"), block.location_of("overhaul")
        yield Check("block.overhaul", name, "warn", OWN_RULE, message, remedy, place, full, partial)


def _unlisted_stops(name: str, block: Block, _: BlockResult) -> Iterator[Check]:
    if block.markov and (states := unlisted_stops(block.markov)):
        message = tr(
            "nothing fails dangerously in {states}, yet time there counts as service, which lowers the PFH",
            states=", ".join(states),
        )
        remedy = tr("list a stop under 'protective', or add the failures that can occur there")
        yield Check("block.unlisted_stop", name, "warn", OWN_RULE, message, remedy, block.markov.location)


def _zero(name: str, block: Block, result: BlockResult) -> Iterator[Check]:
    if result.complete and result.pfh_worst_year == 0:
        message, remedy = tr("its PFH is zero"), tr("check its rates, dangerous shares and coverage")
        yield Check("block.zero", name, "warn", OWN_RULE, message, remedy, block.location)
