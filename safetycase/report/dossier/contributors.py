"""Rankings for the dossier: what each figure is mostly made of."""

from safetycase.assessment.results import FunctionResult, Results
from safetycase.dependability.block import BlockResult, Channel
from safetycase.dependability.faults import FaultClass
from safetycase.model.failure_modes import DANGEROUS
from safetycase.model.frozen import frozen
from safetycase.model.language import term, tr
from safetycase.model.references import compact
from safetycase.prediction.names import family_name
from safetycase.prediction.unit_rate import UnitRate

LEADING_PARTS = 5
LEADING_MODES = 12


@frozen
class Contribution:
    name: str
    count: int
    rate: float  # of all `count` together
    share: float
    detail: str = ""


def _ranked(rows: list[tuple[str, int, float, str]], whole: float) -> list[Contribution]:
    ordered = sorted(rows, key=lambda row: -row[2])
    return [
        Contribution(name, count, rate, rate / whole if whole else 0.0, detail)
        for name, count, rate, detail in ordered
    ]


def blocks_of(function: FunctionResult, results: Results) -> list[Contribution]:
    """The shares of the assessed figure: of the function's worst year, or of its life mean."""

    def assessed(block: BlockResult) -> float:
        return block.pfh_aged if function.basis == "life_mean" else block.pfh_by_year[function.worst_year - 1]

    rows = [
        (name, count, count * assessed(results.blocks[name]), "") for name, count in function.blocks.items()
    ]
    return _ranked(rows, function.pfh_assessed)


def causes_of(block: BlockResult) -> list[Contribution]:
    if not block.pfh_common_cause:
        return []
    common = min(block.pfh_common_cause, block.pfh)
    return _ranked(
        [(tr("Common cause"), 1, common, ""), (tr("Independent faults"), 1, block.pfh - common, "")],
        block.pfh,
    )


def faults_of(block: BlockResult) -> list[tuple[FaultClass, list[float]]]:
    """Each class of fault, with its share of each channel's rate; a single share where all have the same."""
    rows = []
    for index, fault in enumerate(block.faults):
        shares = [each.fault_rates[index] / (each.dangerous_rate or 1) for each in block.channels]
        rows.append((fault, shares[:1] if max(shares) - min(shares) < 1e-12 else shares))
    return rows


def undetected_of(unit: UnitRate) -> list[Contribution]:
    """The modes that give the most undetected dangerous rate among the unit's own parts."""
    rows = [
        (compact(row.refs) or row.value, row.quantity, undetected, f"{kind}: {term(mode.mode)}")
        for row in unit.failure_modes
        for kind in [family_name(row.family) if row.family else row.value]
        for mode in row.counted
        if mode.effect == DANGEROUS
        and (undetected := row.quantity * row.rate * mode.share * (1 - mode.coverage))
    ]
    return _ranked(rows, sum(row[2] for row in rows))[:LEADING_MODES]


def units_of(channel: Channel, results: Results) -> list[Contribution]:
    rows = [
        (name, count, count * results.units[name].dangerous_rate, "") for name, count in channel.units.items()
    ]
    return _ranked(rows, channel.dangerous_rate)


def leading_parts(unit: UnitRate) -> list[Contribution]:
    rows = [
        (
            compact(part.refs) or str(part.location),
            part.quantity,
            part.line_rate,
            f"{family_name(part.family)}: {part.value}" if part.family else part.value,
        )
        for part in unit.parts
        if part.rate
    ]
    return _ranked(rows, unit.parts_rate)[:LEADING_PARTS]
