"""The outcome of a rule, and the verdict that the outcomes give."""

import re
from collections.abc import Iterable
from itertools import accumulate
from typing import Literal

from safetycase.model.frozen import frozen
from safetycase.model.language import tr
from safetycase.model.problems import Location

Status = Literal["fail", "open", "warn", "waived", "pass"]
Verdict = Literal["pass", "fail", "incomplete"]

WORST_FIRST: tuple[Status, ...] = ("fail", "open", "warn", "waived", "pass")
OWN_RULE = "safetycase"  # the clause of a rule that no standard states


@frozen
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
    evidence: tuple[str, ...] = ()  # the documents that are tied to it
    waiver: int | None = None  # its place among the waivers
    waived_status: Status | None = None  # what it would be without that waiver


def clause_text(clause: str) -> str:
    """A check's clause, which is English in the results, as it is shown in the current language."""
    if found := re.fullmatch(r"(.+), Table (.+)", clause):
        return tr("{standard}, Table {number}", standard=found[1], number=found[2])
    if found := re.fullmatch(r"(.+), Annex (.+)", clause):
        return tr("{standard}, Annex {letter}", standard=found[1], letter=found[2])
    return tr("DSTU {number}", number=clause.removeprefix("DSTU ")) if clause.startswith("DSTU ") else clause


def subjects_of(check: Check) -> list[str]:
    """A unit's name also stands for its parts, and a function's for the events of its tree."""
    return list(accumulate(check.subject.split(": "), "{}: {}".format))


def verdict(checks: Iterable[Check]) -> Verdict:
    statuses = {check.status for check in checks}
    return "fail" if "fail" in statuses else "incomplete" if "open" in statuses else "pass"
