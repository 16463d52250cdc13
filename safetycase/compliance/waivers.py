"""Findings that someone with the authority has accepted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from safetycase.compliance.checks import OWN_RULE, Check, subjects_of
from safetycase.model.case import Waiver
from safetycase.model.frozen import frozen
from safetycase.model.language import tr
from safetycase.model.problems import Location

# A missed target, however it is missed, an unrated part, overstress, and a rate that service belies.
_NEVER = (
    "target.",
    "service.",
    "hazard.thr",
    "method.decisive",
    "field.target",
    "field.rate",
    "field.constant_rate",
    "field.late_life",
    "part.rated",
    "part.overstress",
)


@frozen
class WaiverResult:
    check: str
    subjects: tuple[str, ...]
    reason: str
    approver: str
    date: str | None
    location: Location


def waiver_result(waiver: Waiver, language: str) -> WaiverResult:
    reason, approver = waiver.reason.into(language), waiver.approver.into(language)
    return WaiverResult(waiver.check, waiver.subject, reason, approver, waiver.date, waiver.location)


def with_waivers(checks: Sequence[Check], waivers: Sequence[WaiverResult]) -> Iterator[Check]:
    """The checks, with the waived ones marked; then those on the waivers."""
    used = set()
    named: dict[tuple[str, str], list[int]] = {}
    for number, each in enumerate(waivers):
        for subject in () if each.check.startswith(_NEVER) else each.subjects:
            named.setdefault((each.check, subject), []).append(number)
    for check in checks:
        subjects = subjects_of(check) if check.status != "pass" else []
        matching = sorted((number, key) for key in subjects for number in named.get((check.id, key), ()))
        used.update(matching)
        yield (
            replace(check, status="waived", waiver=matching[0][0], waived_status=check.status)
            if matching
            else check
        )
    for number, each in enumerate(waivers):
        if each.check.startswith(_NEVER):
            message = tr(
                "a target, an unrated part, overstress and a rate that service records speak against cannot "
                "be waived, so this waiver has no effect"
            )
            yield Check(
                "waiver.refused", each.check, "warn", OWN_RULE, message, tr("remove it"), each.location
            )
        elif unused := [subject for subject in each.subjects if (number, subject) not in used]:
            message = tr("there is no such finding of {subjects} to waive", subjects=", ".join(unused))
            remedy = tr("remove the waiver, or take the id and the subject from the list of checks")
            yield Check("waiver.unused", each.check, "warn", OWN_RULE, message, remedy, each.location)
