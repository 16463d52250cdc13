"""What a dossier prints of the validation."""

from collections import Counter

from safetycase.model import progress
from safetycase.model.frozen import frozen
from safetycase.model.language import tr
from safetycase.validation.outcomes import Group, validation


@frozen
class GroupSummary:
    source: str
    checked: str
    cases: int
    passed: int
    failed: int
    differences: tuple[tuple[int, str], ...]  # how many values are not reproduced, for each known reason
    # The largest deviation as a share of its tolerance, apart from those values. It is rounded to whole per
    # cents, so that a machine's last digits never reach the page.
    tolerance_used: float


@frozen
class Summary:
    groups: tuple[GroupSummary, ...]
    cases: int
    passed: int
    differing: int
    failed: int


def validation_summary() -> Summary:
    """In the current language."""
    with progress.listening(lambda _: None):  # its cases are no steps of the build
        whole = validation()
    groups = tuple(map(_summary, whole.groups))
    return Summary(groups, sum(each.cases for each in groups), whole.passed, whole.differing, whole.failed)


def _summary(group: Group) -> GroupSummary:
    reasons = Counter(each.reason or "" for each in group.outcomes if each.status == "differs")
    used = max(
        (each.tolerance_used or 0.0 for each in group.outcomes if each.status != "differs"), default=0.0
    )
    return GroupSummary(
        tr(group.source),
        tr(group.checked),
        len(group.outcomes),
        group.count("pass"),
        group.count("fail"),
        tuple((count, tr(reason)) for reason, count in reasons.items()),
        round(round(used, 6), 2),
    )
