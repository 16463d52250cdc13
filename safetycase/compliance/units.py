"""Rules on a unit's rate and its parts."""

from collections.abc import Iterator

from safetycase.compliance.checks import OWN_RULE, Check
from safetycase.model.references import compact
from safetycase.prediction.part_rate import PartRate
from safetycase.prediction.unit_rate import UnitRate

RANGE_CLAUSE = "MIL-HDBK-217F, 3.4.1"
SOURCE_CLAUSE = "EN 50129:2018, B.3.3"


def unit_checks(name: str, unit: UnitRate) -> Iterator[Check]:
    for rule in (_rated, _within_rating, _model_fits, _sourced, _bom_consistent):
        yield from rule(name, unit)


def _subject(name: str, part: PartRate) -> str:
    return f"{name}: {compact(part.refs) or part.value or part.location}"


def _rated(name: str, unit: UnitRate) -> Iterator[Check]:
    for part in unit.parts:
        if part.rate is None:
            message = f"{part.value or 'the part'} has no rate: {part.unrated_reason}"
            remedy = f"add under parts: {part.suggested_rule}"
            yield Check("part.rated", _subject(name, part), "fail", OWN_RULE, message, remedy, part.location)
    if unit.parts and unit.complete:
        yield Check(
            "part.rated", name, "pass", OWN_RULE, f"each of its {unit.part_count} fitted parts has a rate"
        )


def _within_rating(name: str, unit: UnitRate) -> Iterator[Check]:
    for part in unit.parts:
        if part.overstress:
            message, remedy = (
                "; ".join(part.overstress),
                "choose a part with a higher rating, or lower the load",
            )
            yield Check(
                "part.overstress", _subject(name, part), "fail", RANGE_CLAUSE, message, remedy, part.location
            )


def _model_fits(name: str, unit: UnitRate) -> Iterator[Check]:
    for part in unit.parts:
        if part.doubts and not part.overstress:
            message, remedy = "; ".join(part.doubts), "check its attributes, or give the maker's rate"
            yield Check(
                "part.model", _subject(name, part), "warn", RANGE_CLAUSE, message, remedy, part.location
            )


def _sourced(name: str, unit: UnitRate) -> Iterator[Check]:
    remedy = "add 'source' beside it"
    if not unit.source and (not unit.bom or unit.dangerous_share < 1):
        message = f"its {'dangerous share' if unit.bom else 'rate'} is stated without a source"
        yield Check("rate.source", name, "open", SOURCE_CLAUSE, message, remedy, unit.location)
    for part in unit.parts:
        if part.rate is not None and not part.source:
            message, location = "its rate is stated without a source", part.inputs["rate"].location
            yield Check("rate.source", _subject(name, part), "open", SOURCE_CLAUSE, message, remedy, location)


def _bom_consistent(name: str, unit: UnitRate) -> Iterator[Check]:
    for each in unit.warnings:
        yield Check("bom.row", name, "warn", OWN_RULE, each.what, each.remedy, each.location)
