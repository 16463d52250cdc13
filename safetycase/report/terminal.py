"""Results for a terminal."""

from collections.abc import Iterable, Iterator, Sequence

from safetycase.assessment.results import Results
from safetycase.compliance.checks import Check
from safetycase.compliance.waivers import WaiverResult
from safetycase.model.wording import at_most
from safetycase.prediction.unit_rate import UnitRate
from safetycase.report.page import Grid, Line, Piece, print_page
from safetycase.report.standing import findings, standings, tally

_COLOURS = {
    "fail": "bold red",
    "open": "yellow",
    "incomplete": "bold yellow",
    "warn": "yellow",
    "waived": "magenta",
    "pass": "green",
}


def _status(status: str) -> Piece:
    return status, _COLOURS.get(status, "")


def _functions(results: Results) -> Grid:
    rows = [
        (
            each.name,
            f"{'' if each.function.complete else '>'}{each.function.pfh:.2e}",
            f"{'' if each.function.complete else '>'}{each.function.pfh_assessed:.2e}",
            f"{each.limit:.2e}" if each.limit else "none",
            each.band,
            each.level,
            _status(each.status),
        )
        for each in standings(results)
    ]
    return Grid(("Function", "PFH", "Assessed", "Limit", "Band", "DSTU", "Target"), rows, (1, 2, 3))


def _replacements(results: Results) -> Iterator[Line]:
    for name, function in results.functions.items():
        if function.first_year_over_limit and function.replacement and function.replacement.intervals:
            needed = function.replacement.intervals.items()
            cure = " and ".join(
                f"{results.aging[each].subject} every {at_most(time)}" for each, time in needed
            )
            yield Line()
            yield Line([f"{name} meets its targets if you replace {cure}."])


def _findings(checks: Sequence[Check], waivers: Sequence[WaiverResult]) -> Iterator[Line]:
    if checks:
        yield Line()
    for check in checks:
        place = f" ({check.id}, {check.location})" if check.location else f" ({check.id})"
        subject = check.subject.removeprefix(": ")
        yield Line([_status(check.status), f" {subject}: " if subject else " ", check.message, place])
        if check.waiver is not None:
            waiver = waivers[check.waiver]
            yield Line([f"     waived by {waiver.approver}: {waiver.reason}"])
        elif check.id != "part.rated":
            yield Line([(f"     {check.remedy}", "dim")])


def _rules(units: Iterable[UnitRate]) -> Iterator[Line]:
    if rules := [part.suggested_rule for unit in units for part in unit.parts if part.suggested_rule]:
        yield Line()
        advice = "To rate these parts, paste under 'parts:' in the project, and fill in any blank:"
        yield Line([advice], folds=True)
        for rule in dict.fromkeys(rules):
            yield Line([f"  {rule}"])


def print_results(results: Results) -> None:
    counts = ", ".join(f"{count} {status}" for status, count in tally(results).items())
    print_page(
        [
            Line([(results.project.title, "bold")], folds=True),
            _functions(results),
            *_replacements(results),
            *_findings(findings(results), results.waivers),
            *_rules(results.units.values()),
            Line(),
            Line(["Verdict: ", _status(results.verdict), f" ({counts})"], folds=True),
        ]
    )
