"""The reference cases that ship with the tool, and that they can fail."""

import json
import re
from dataclasses import replace

import mpmath
import pytest

from safetycase.dependability import course
from safetycase.model.language import speaking
from safetycase.prediction.mil217f import FAMILIES, handbook, microcircuits
from safetycase.prediction.rules import family_named
from safetycase.report.dossier.templating import rendered
from safetycase.validation.outcomes import outcomes_of, validation
from safetycase.validation.reading import Expectation, cases_of
from safetycase.validation.sources import REASONS, SOURCES
from safetycase.validation.summary import validation_summary
from tests.helpers import near
from tests.test_commands import run

CASES = [case for source in SOURCES for case in cases_of(source)]


@pytest.fixture
def afresh():
    validation.cache_clear()
    yield
    validation.cache_clear()


def failures(outcomes):
    return [(each.case, each.figure, each.written, each.result) for each in outcomes if each.status == "fail"]


@pytest.mark.parametrize("source", SOURCES)
def test_the_reference_values_are_met(source):
    (group,) = (each for each in validation().groups if each.id == source)
    assert group.count("pass")
    assert failures(group.outcomes) == []


def test_every_family_has_a_case():
    parts = [case.given for case in CASES if case.run == "parts_count"]
    parts += [part for case in CASES if case.run == "parts" for part in case.given["parts"]]
    assert {family_named(each["family"]) for each in parts} == set(FAMILIES)


def test_the_short_route_gives_what_a_whole_assessment_does():
    short = [case for case in CASES if case.run == "method"]
    whole = outcomes_of([replace(case, run="project") for case in short])
    assert failures(whole) == []
    assert [each.result for each in outcomes_of(short)] == [each.result for each in whole]


def test_each_analytic_value_follows_from_its_formula():
    analytic = [each for case in CASES for each in case.expectations if each.formula]
    assert len(analytic) > 20
    names = {"mpf": mpmath.mpf, "exp": mpmath.exp, "ln": mpmath.log, "sqrt": mpmath.sqrt, "erfc": mpmath.erfc}
    for each in analytic:
        code = re.sub(r"\d+\.?\d*(e-?\d+)?", r"mpf('\g<0>')", each.formula)
        with mpmath.workdps(80):
            exact = float(eval(code.translate({0xB7: "*", 0x2212: "-", 0x5E: "**"}), names))
        assert float(each.value) == near(exact, 1e-11)


def test_what_is_said_to_differ_does():
    differing = [each for group in validation().groups for each in group.outcomes if each.status == "differs"]
    assert {each.reason for each in differing} == set(REASONS.values())
    plain = [
        replace(case, expectations=(Expectation(each.figure, each.value, each.tolerance),))
        for case in CASES
        for each in case.expectations
        if each.instead
    ]
    assert {each.status for each in outcomes_of(plain)} == {"fail"}


def test_a_changed_coefficient_fails_the_command_and_shows_in_the_dossier(monkeypatch, afresh):
    monkeypatch.setitem(microcircuits.PI_E, "GF", 2.5)
    result = run("validate")
    assert result.exit_code == 1
    assert re.search(r"fail +0\.026 .* logic mos .*gates: 1000: GF", result.stdout)
    assert "cannot be relied on" in rendered("validation.html", {"validation": validation_summary()}, {})


def test_a_changed_constant_fails_the_worked_examples(monkeypatch):
    monkeypatch.setattr(handbook, "KELVIN", 273.15)
    assert failures(outcomes_of(cases_of("handbook_examples")))


@pytest.mark.parametrize("in_batches", [True, False])
def test_a_solver_that_is_a_little_low_fails(monkeypatch, in_batches):
    together, alone = course.batch_hazards, course.cumulative_hazards
    share = 1 - 1e-7

    def low(asked):
        return ((numbers, found * share) for numbers, found in together(asked)) if in_batches else ()

    monkeypatch.setattr(course, "batch_hazards", low)
    monkeypatch.setattr(course, "cumulative_hazards", lambda *asked: [each * share for each in alone(*asked)])
    monkeypatch.setattr(course, "_remembered", {})
    assert failures(outcomes_of(cases_of("chains")))


def test_the_chains_are_reproduced_one_at_a_time_too(monkeypatch):
    monkeypatch.setattr(course, "batch_hazards", lambda asked: ())
    monkeypatch.setattr(course, "_remembered", {})
    assert not failures(outcomes_of(cases_of("chains")))


def test_a_known_difference_fails_once_the_result_moves():
    case = cases_of("iec_tables")[-1]
    moved = replace(case, given=case.given | {"units": {"u": {"rate": "2.49e-5 /h"}}})
    assert [each.status for each in outcomes_of([case, moved])] == ["differs", "fail"]


@pytest.mark.parametrize(
    ("written", "rule", "status"),
    [
        ("2.3e-6", "digits", "pass"), ("2.300e-6", "digits", "fail"), ("2.31e-6", "digits", "fail"),
        ("2.31e-6", "0.4 %", "pass"), ("2.31e-6", "0.3 %", "fail"), ("2.31e-6", "1e-8", "pass"),
    ],
)  # fmt: skip
def test_tolerances(written, rule, status):
    """No failure in 1e6 h bounds the rate at ln(10) / 1e6, which is 2.3026e-6."""
    case = next(each for each in cases_of("bounds") if each.given["confidence"] == "0.9")
    (outcome,) = outcomes_of([replace(case, expectations=(Expectation("upper", written, rule),))])
    assert outcome.status == status


def test_a_case_that_breaks_down_fails_alone():
    case = cases_of("iec_tables")[0]
    good, broken = outcomes_of([case, replace(case, given={"blocks": {"b": {"structure": "9oo1"}}})])
    assert (good.status, broken.status, broken.result) == ("pass", "fail", None)
    assert "not a voting structure" in broken.reason


def test_the_command_prints_source_value_result_and_tolerance():
    result = run("validate")
    assert result.exit_code == 0
    assert all(f"{each.name}\n{each.checked}\n" in result.stdout for each in SOURCES.values())
    assert re.search(r"pass +2\.303e-6 +2\.3026e-06 +5e-10 +n = 0 in 1e6 h", result.stdout)
    assert re.search(r"differs +3\.75e-9 +8\.9558e-11 .*\n +The printed value is by the 2000", result.stdout)
    found = json.loads(run("validate", "--json").stdout)
    statuses = [each["status"] for group in found["groups"] for each in group["outcomes"]]
    assert (found["verdict"], found["passed"]) == ("pass", statuses.count("pass"))


def test_the_summary_is_run_once_and_speaks_each_language(afresh):
    with speaking("uk"):
        ukrainian = rendered("validation.html", {"validation": validation_summary()}, {})
    summary = validation_summary()
    english = rendered("validation.html", {"validation": summary}, {})
    assert validation.cache_info().misses == 1
    assert (
        summary.cases == summary.passed + summary.differing == sum(len(each.expectations) for each in CASES)
    )
    assert all(each.name in english and each.name not in ukrainian for each in SOURCES.values())
    assert "follows that of 2010" in english
    assert "видання 2010 року" in ukrainian
    assert "cannot be relied on" not in english
