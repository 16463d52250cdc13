"""Rules on what a block claims."""

from collections.abc import Iterator

from safetycase.compliance.checks import OWN_RULE, Check
from safetycase.dependability.block import BlockResult
from safetycase.model.blocks import Block

LOWEST_PLAIN_COMMON_CAUSE = 0.005  # the lowest that the scoring of IEC 61508-6 Annex D gives


def block_checks(name: str, block: Block, result: BlockResult) -> Iterator[Check]:
    for rule in (_common_cause, _prevents_hazard, _diagnostics_credited, _one_channel_permits, _zero):
        yield from rule(name, block, result)


def _common_cause(name: str, block: Block, result: BlockResult) -> Iterator[Check]:
    if not block.structure or block.structure.needed == 1:
        return
    claims = {"common_cause": block.common_cause}
    if block.common_cause_detected is not None and any(fault.diagnostic for fault in result.faults):
        claims["common_cause_detected"] = block.common_cause_detected
    key = min(claims, key=claims.__getitem__)
    if claims[key] < LOWEST_PLAIN_COMMON_CAUSE:
        yield Check(
            "block.common_cause",
            name,
            "open",
            "EN 50129:2018, B.3.5.1",
            f"{key} is {claims[key] * 100:g} %, and a share below 0.5 % needs evidence",
            "give the assessor a common-cause analysis, or claim 0.5 % or more",
            block.location_of(key),
        )


def _prevents_hazard(name: str, block: Block, result: BlockResult) -> Iterator[Check]:
    if claiming := [fault.diagnostic or "" for fault in result.faults if fault.prevents_hazard]:
        yield Check(
            "block.prevents_hazard",
            name,
            "open",
            "EN 50129:2018, B.3.3.3",
            f"that {', '.join(claiming)} reacts before a wrong output can act needs evidence",
            "give the assessor that evidence, the checker's own failures included",
            block.location_of("diagnostics"),
        )


def _diagnostics_credited(name: str, block: Block, result: BlockResult) -> Iterator[Check]:
    if result.uncredited_diagnostics:
        yield Check(
            "block.slow_diagnostic",
            name,
            "warn",
            OWN_RULE,
            f"{', '.join(result.uncredited_diagnostics)} gets no credit: the period is over half the "
            "proof-test interval or the service life",
            "run it more often",
            block.location_of("diagnostics"),
        )


def _one_channel_permits(name: str, block: Block, _: BlockResult) -> Iterator[Check]:
    if (structure := block.structure) and structure.needed == 1 < structure.channels:
        count = structure.channels
        yield Check(
            "block.notation",
            name,
            "warn",
            OWN_RULE,
            f"in railway notation one channel of {structure} can permit alone, which multiplies the hazard",
            f"if IEC 61508's {structure} is meant, write {count}oo{count}",
            block.location_of("structure"),
        )


def _zero(name: str, block: Block, result: BlockResult) -> Iterator[Check]:
    if result.complete and result.pfh_worst_year == 0:
        message, remedy = "its PFH is zero", "check its rates, dangerous shares and coverage"
        yield Check("block.zero", name, "warn", OWN_RULE, message, remedy, block.location)
