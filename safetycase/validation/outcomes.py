"""Runs the cases, and sets each result against its reference value."""

import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache
from itertools import groupby
from typing import Any, Literal

from safetycase.model.export import Exportable
from safetycase.model.frozen import frozen
from safetycase.model.language import ENGLISH, speaking
from safetycase.model.problems import InputError
from safetycase.model.version import DATA_VERSION, RESULTS_FORMAT, VERSION
from safetycase.validation.reading import Case, Expectation, cases_of
from safetycase.validation.routes import NO_MODEL, ROUTES
from safetycase.validation.sources import REASONS, SOURCES

Status = Literal["pass", "differs", "fail"]

DIGITS = "digits"
_ON_THE_EDGE = 1 + 1e-6  # a result exactly half a digit away rounds to either side
_BREAKDOWNS = (InputError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


@frozen
class Outcome:
    """A value that `differs` is not reproduced, for a known reason. It fails unless `instead` comes out."""

    case: str
    figure: str
    status: Status
    expected: float
    written: str  # the expected value, with the digits of its source
    result: float | None
    tolerance: float  # the greatest difference allowed, from `instead` where that is given
    tolerance_rule: str
    tolerance_used: float | None
    formula: str | None = None
    instead: float | None = None
    reason: str | None = None


@frozen
class Group:
    id: str
    source: str
    checked: str
    outcomes: tuple[Outcome, ...]

    def count(self, status: Status) -> int:
        return sum(each.status == status for each in self.outcomes)


@frozen
class Validation(Exportable):
    format: int
    tool_version: str
    data_version: int
    verdict: Literal["pass", "fail"]
    passed: int
    differing: int
    failed: int
    groups: tuple[Group, ...]


@cache
def validation() -> Validation:
    """Run once in a process. Its texts are English."""
    groups = tuple(
        Group(key, source.name, source.checked, outcomes_of(cases_of(key))) for key, source in SOURCES.items()
    )
    passed, differing, failed = (
        sum(each.count(status) for each in groups) for status in ("pass", "differs", "fail")
    )
    verdict: Literal["pass", "fail"] = "fail" if failed else "pass"
    return Validation(RESULTS_FORMAT, VERSION, DATA_VERSION, verdict, passed, differing, failed, groups)


def outcomes_of(cases: Sequence[Case]) -> tuple[Outcome, ...]:
    with speaking(ENGLISH):
        return tuple(each for _, alike in groupby(cases, lambda case: case.run) for each in _run(list(alike)))


def _run(cases: Sequence[Case]) -> Iterator[Outcome]:
    """A case on which the product breaks down fails, and the others still run."""
    try:
        results = ROUTES[cases[0].run]([each.given for each in cases])
        outcomes = [
            _outcome(case, each, None if case.run == NO_MODEL else _at(result, each.figure))
            for case, result in zip(cases, results, strict=True)
            for each in case.expectations
        ]
    except _BREAKDOWNS as error:
        if cases[1:]:
            outcomes = [each for case in cases for each in _run([case])]
        else:
            trouble = f"{type(error).__name__}: {error}"
            outcomes = [_outcome(cases[0], each, None, trouble) for each in cases[0].expectations]
    yield from outcomes


def _at(result: Any, path: str) -> float:
    for step in path.split("."):
        if isinstance(result, tuple):  # by its place, or a line of a closed form by its symbol
            result = result[int(step)] if step.isdigit() else {each.symbol: each for each in result}[step]
        else:
            result = result[step] if isinstance(result, Mapping) else getattr(result, step)
    if not math.isfinite(result):
        raise ValueError(f"{path} is {result}")
    return float(result)


def _allowed(written: str, rule: str) -> float:
    if rule == DIGITS:
        return float(Decimal(5).scaleb(int(Decimal(written).as_tuple().exponent) - 1))
    return float(written) * float(rule[:-1]) / 100 if rule.endswith("%") else float(rule)


def _outcome(case: Case, wanted: Expectation, result: float | None, trouble: str | None = None) -> Outcome:
    target = wanted.instead or wanted.value
    allowed = _allowed(target, wanted.tolerance)
    used = None if result is None else abs(result - float(target)) / allowed
    met = case.run == NO_MODEL or (used is not None and used <= _ON_THE_EDGE)
    return Outcome(
        case.name,
        wanted.figure,
        "fail" if not met else "differs" if wanted.differs else "pass",
        float(wanted.value),
        wanted.value,
        result,
        allowed,
        wanted.tolerance,
        used,
        wanted.formula,
        float(wanted.instead) if wanted.instead else None,
        trouble or (REASONS[wanted.differs] if wanted.differs else None),
    )
