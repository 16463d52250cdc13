"""Rankings for the dossier: what each figure is mostly made of."""

from dataclasses import dataclass

from safetycase.assessment.results import FunctionResult, Results
from safetycase.dependability.block import BlockResult, Channel
from safetycase.model.references import compact
from safetycase.prediction.unit_rate import UnitRate

LEADING_PARTS = 5


@dataclass(frozen=True)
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
        [("Common cause", 1, common, ""), ("Independent faults", 1, block.pfh - common, "")], block.pfh
    )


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
            f"{part.family or ''} {part.value}",
        )
        for part in unit.parts
        if part.rate
    ]
    return _ranked(rows, unit.rate)[:LEADING_PARTS]
