"""A block's results."""

from collections.abc import Mapping
from dataclasses import replace

from safetycase.dependability.block_model import BlockModel
from safetycase.dependability.faults import FaultClass
from safetycase.dependability.limits import Limit
from safetycase.dependability.long_run import mean_time
from safetycase.dependability.measures import Danger, Measures, measures
from safetycase.dependability.methods import MethodResult, method_results
from safetycase.dependability.pfh import Pfh, summary
from safetycase.dependability.voting import COMMON
from safetycase.model.blocks import IEC61508, MARKOV, Structure
from safetycase.model.frozen import frozen
from safetycase.model.problems import Location


@frozen
class Channel:
    name: str  # alike channels share one
    units: Mapping[str, int]
    dangerous_rate: float
    fault_rates: tuple[float, ...]  # in the order of the block's `faults`


@frozen
class Arrow:
    """A transition of the chain, at constant rates."""

    source: str
    target: str
    cause: str
    rate: float


@frozen
class BlockResult(Measures, Pfh):
    title: str | None
    location: Location
    method: str
    methods: Mapping[str, MethodResult]
    limits: tuple[Limit, ...]
    transitions: tuple[Arrow, ...]
    # The rest describes a voting structure, and is empty for a block with its own chain.
    structure: str | None = None
    iec_name: str | None = None
    channels: tuple[Channel, ...] = ()
    faults: tuple[FaultClass, ...] = ()
    uncredited_diagnostics: tuple[str, ...] = ()
    absent_diagnostics: tuple[str, ...] = ()  # that an FMEDA relies on but the block does not run
    on_detection: str | None = None
    negation_time: float | None = None
    proof_test: float | None = None
    proof_test_coverage: float | None = None
    overhaul: float | None = None
    repair_time: float | None = None
    common_cause: float | None = None
    common_cause_detected: float | None = None
    pfh_common_cause: float | None = None  # the part of `pfh` that common cause gives
    pfd_avg: float | None = None  # by IEC 61508, at constant rates


def block_result(model: BlockModel, danger: Danger, language: str) -> BlockResult:
    """Its limits are found apart."""
    design, block = model.design, model.design.block
    mttdf = mean_time([(1, danger.long_run)])
    result = BlockResult(
        **summary(model.pfh(aged=False), model.pfh(), design.life, complete=design.complete),
        **measures(
            model.pfh(MARKOV), danger.without_repair, danger.with_repair, mttdf, model.service, design.life
        ),
        title=block.title.into(language) if block.title else None,
        location=block.location,
        method=block.method,
        methods=method_results(model),
        limits=(),
        transitions=_arrows(model),
    )
    return _with_structure(result, model, block.structure) if block.structure else result


def _with_structure(result: BlockResult, model: BlockModel, structure: Structure) -> BlockResult:
    design, block = model.design, model.design.block
    channels = []
    for name, units in zip(design.channel_names, block.channel_units, strict=True):
        rates = tuple(design.fault_rates(aged=False)[name][fault].constant for fault in design.faults)
        channels.append(Channel(name, units, sum(rates, 0.0), rates))
    relied_on = {name for unit in design.units.values() for finder in unit.constant for name in finder or ()}
    # In the chain it acts alike from every state in service, so it adds to the hazard rate exactly.
    common = max(each.constant for each in design.drivers(aged=False)[COMMON])
    return replace(
        result,
        structure=str(structure),
        iec_name=structure.iec_name,
        channels=tuple(channels),
        faults=design.faults,
        uncredited_diagnostics=design.detection.uncredited,
        absent_diagnostics=tuple(sorted(relied_on - set(block.diagnostics))),
        on_detection="isolate" if structure.isolates else block.on_detection,
        negation_time=block.negation_time,
        proof_test=block.proof_test,
        proof_test_coverage=block.proof_test_coverage if block.proof_test else None,
        overhaul=block.overhaul,
        repair_time=design.repair_time,
        common_cause=block.common_cause,
        common_cause_detected=block.beta_detected,
        pfh_common_cause=common
        if block.method == MARKOV
        else float(model.form(block.method).common_cause.value),
        pfd_avg=result.methods[IEC61508].pfd_avg,
    )


def _arrows(model: BlockModel) -> tuple[Arrow, ...]:
    drivers = {
        name: max(each.constant for each in rates) for name, rates in model.design.drivers(aged=False).items()
    }
    rates: dict[tuple[str, str, str], float] = {}
    for each in model.chain.transitions:
        key = (each.source, each.target, each.cause)
        rates[key] = rates.get(key, 0.0) + each.rate * (drivers[each.driver] if each.driver else 1)
    return tuple(Arrow(*key, rate) for key, rate in rates.items())
