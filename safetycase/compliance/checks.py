"""The outcome of a rule, and the verdict that the outcomes give."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from safetycase.model.problems import Location

Status = Literal["fail", "open", "warn", "waived", "pass"]
Verdict = Literal["pass", "fail", "incomplete"]

WORST_FIRST: tuple[Status, ...] = ("fail", "open", "warn", "waived", "pass")
OWN_RULE = "safetycase"  # the clause of a rule that no standard states


@dataclass(frozen=True)
class Check:
    id: str
    subject: str
    status: Status
    clause: str
    message: str
    remedy: str | None = None
    location: Location | None = None
    value: float | None = None  # the figure that was compared with `limit`
    limit: float | None = None
    unconfirmed: bool = False  # the limit was not confirmed against the standard's text


def verdict(checks: Iterable[Check]) -> Verdict:
    statuses = {check.status for check in checks}
    return "fail" if "fail" in statuses else "incomplete" if "open" in statuses else "pass"
