"""Rules on what the project declares of ageing."""

from collections.abc import Iterator

from safetycase.compliance.checks import OWN_RULE, Check
from safetycase.model.project import Aging
from safetycase.prediction.assembly import Assembly


def aging_checks(entry: Aging, unit: Assembly) -> Iterator[Check]:
    if entry.family and not entry.refs and None in unit.families:
        message = (
            f"the unit has parts of no known family, which this entry for each {entry.family} cannot reach"
        )
        remedy = "state 'family' beside their rate"
        yield Check("aging.family", entry.unit, "warn", OWN_RULE, message, remedy, entry.location)
