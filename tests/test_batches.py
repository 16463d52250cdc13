"""The quick ways to a PFH, against the plain ones: one chain at a time, and each design worked out anew."""

import random
from itertools import pairwise

import mpmath
import numpy as np
import pytest

from safetycase.assessment.stages import assess_folder
from safetycase.dependability import course
from safetycase.dependability.batch import batch_hazards
from safetycase.dependability.block_model import BlockModel
from safetycase.dependability.calendar import Calendar
from safetycase.dependability.chain import Chain, Transition
from safetycase.dependability.course import Course
from safetycase.dependability.design import Design
from safetycase.dependability.driven import DrivenChain
from safetycase.dependability.parameters import parameters_of
from safetycase.dependability.timeline import cumulative_hazards
from safetycase.dependability.together import solved, together
from safetycase.life.aged_rate import ZERO, AgedRate, Wear
from safetycase.life.aged_unit import UnitInput
from safetycase.life.laws import Lognormal, Weibull
from safetycase.model.blocks import parse_structure
from safetycase.model.problems import RefusalError
from tests.helpers import near, write_project

YEAR = 8760.0
STRUCTURES = ("1oo1", "2oo2", "2oo2", "2oo3", "3oo3", "2oo3R")


@pytest.fixture(scope="module")
def designs(tmp_path_factory):
    """Random blocks. Some have an FMEDA, unlike channels, several laws, or diagnostics of equal periods."""
    block = {
        "structure": "2oo2",
        "channel": "u",
        "diagnostics": ["d", "e"],
        "repair": "1 h",
        "common_cause": 0,
    }
    diagnostics = {name: {"period": "1 h", "coverage": 0.9} for name in "de"}
    folder = write_project(tmp_path_factory.mktemp("designs"), blocks={"b": block}, diagnostics=diagnostics)
    first, draw = assess_folder(folder)[0].blocks["b"].design, random.Random(5)

    def unit():
        laws = [
            Wear(n, law, draw.choice((0, 0, 1e-7)), draw.choice((None, None, 3.3 * YEAR)))
            for n, law in enumerate(
                [Weibull(draw.uniform(0.7, 5), 60 * YEAR), Lognormal(draw.uniform(30, 90) * YEAR, 0.8)]
            )
        ]
        finders = draw.choice(([None], [None], [(), ("d",), ("d", "e"), ("e", "d")]))
        constant = {each: AgedRate(10 ** draw.uniform(-9, -5.5)) for each in finders}
        aged = {
            each: AgedRate(rate.constant, tuple((draw.random(), law) for law in laws[: draw.randint(1, 2)]))
            for each, rate in constant.items()
        }
        return UnitInput(constant, draw.choice((aged, aged, aged, constant)), ZERO, True)

    def design():
        structure = parse_structure(draw.choice(STRUCTURES))
        channels = [{"u": 1}, *[draw.choice(({"u": 1}, {"u": 1}, {"v": 1}))] * (structure.channels - 1)]
        found = Design(
            first.block, first.diagnostics, 10 ** draw.uniform(0, 3), 7.5 * YEAR, {"u": unit(), "v": unit()}
        )
        for name in "de":
            period, prevents = draw.choice((1e-4, 1.0, 1.0, 900.0)), draw.random() < 0.2
            found = found.with_diagnostic(
                name, period=period, coverage=draw.random(), prevents_hazard=prevents
            )
        return found.changed(
            structure=structure,
            channel=None,
            channels=tuple(channels),
            on_detection=draw.choice(("shutdown", "continue")),
            negation_time=draw.choice((0.0, 0.0, 2.0)),
            proof_test=draw.choice((None, 730.0, YEAR, 1.37 * YEAR)),
            overhaul=draw.choice((None, 4 * YEAR)),
            proof_test_coverage=draw.choice((1.0, 1.0, 0.8)) if structure.channels < 3 else 1.0,
            common_cause=draw.choice((0.0, 0.01)),
        )

    return [design() for _ in range(40)]


def questions(designs, counts):
    chains = [DrivenChain.of(each.chain(), each.drivers(aged=True)) for each in designs]
    return [
        (driven, each.calendar, counts if driven.blends else (1,))
        for driven, each in zip(chains, designs, strict=True)
    ]


def answers(asked):
    return {
        number: each
        for numbers, found in batch_hazards(asked)
        for number, each in zip(numbers, found, strict=True)
    }


@pytest.mark.parametrize("counts", [(2, 4), (2,), (16,)])
def test_a_batch_agrees_with_one_chain_at_a_time(designs, counts):
    asked = questions(designs, counts)
    found = answers(asked)
    assert {(asked[each][0].is_linear, bool(asked[each][0].blends)) for each in found} >= {
        (True, True), (True, False), (False, True),
    }  # fmt: skip
    for number, hazards in found.items():
        driven, calendar, steps = asked[number]
        expected = cumulative_hazards(driven, calendar.segments(driven.laws), steps)
        assert hazards == near(np.array(expected), 1e-9)


def test_no_bit_depends_on_the_rest_of_the_batch(designs):
    asked = questions(designs, (2, 4))
    for number, hazards in answers(asked).items():
        assert hazards.tobytes() == answers([asked[number]])[0].tobytes()


def in_a_row(count, law):
    """So many failures by this law, one after another, are dangerous."""
    moves = tuple(Transition(str(n), str(n + 1), "failure", 1.0, "u") for n in range(count))
    rate = AgedRate(0.0, ((1.0, Wear(0, law, 0.0, None)),))
    return Course.of(Chain("0", (str(count),), (), moves), {"u": [rate]}, Calendar(10 * YEAR))


@pytest.mark.parametrize("count", [1, 2, 4, 9])
@pytest.mark.parametrize("scale", [2, 6, 100])
def test_failures_in_a_row_follow_the_gamma_law(count, scale):
    """The rate spans decades, so the first years' probabilities are too small to be interpolated."""
    with mpmath.workdps(100):
        exposures = ((mpmath.mpf(year) / scale) ** 3 for year in range(11))
        survival = [mpmath.log(mpmath.gammainc(count, each, regularized=True)) for each in exposures]
        exact = [float(before - after) / YEAR for before, after in pairwise(survival)]
    assert in_a_row(count, Weibull(3, scale * YEAR)).yearly_hazard() == near(exact, 3e-5)


def test_steps_that_no_short_series_fits_are_solved_one_by_one():
    """The time spent in b falls by decades, so its probabilities are far from polynomials."""
    moves = (
        Transition("a", "b", "", 1e-4),
        Transition("b", "a", "", 1.0, "u"),
        Transition("b", "bad", "", 1e-6),
    )
    rate = AgedRate(1e-5, ((1.0, Wear(0, Weibull(3, YEAR / 2), 0.0, None)),))
    driven, calendar = DrivenChain.of(Chain("a", ("bad",), (), moves), {"u": [rate]}), Calendar(10 * YEAR)
    expected = cumulative_hazards(driven, calendar.segments(driven.laws), (2, 4))
    assert answers([(driven, calendar, (2, 4))])[0] == near(np.array(expected), 1e-9)


@pytest.mark.parametrize("years", [3.02, 3.06, 3.5, 3.95])
def test_a_rate_that_overtakes_another_near_the_end_of_a_year(years):
    """A hazard of 2 t / scale² passes the constant one at this age. Common cause follows the higher."""
    age, constant = years * YEAR, 1e-7
    law = Weibull(2, (2 * age / constant) ** 0.5)
    chain = Chain("ok", ("bad",), (), (Transition("ok", "bad", "", 1.0, "common"),))
    candidates = [AgedRate(constant), AgedRate(0.0, ((1.0, Wear(0, law, 0.0, None)),))]
    ends = np.arange(6) * YEAR
    exact = constant * (ends + np.maximum(ends - age, 0) ** 2 / (2 * age))
    found = Course.of(chain, {"common": candidates}, Calendar(5 * YEAR)).yearly_hazard()
    assert found == near(np.diff(exact) / YEAR, 1e-9)


@pytest.mark.parametrize(
    ("shape", "share"), [(0.5, 0.01), (0.5, 0.9), (2, 0.01), (2, 0.3), (2, 0.9), (5, 0.99), (20, 0.9)]
)
def test_a_rate_that_overtakes_another_between_monthly_replacements(shape, share):
    """The Weibull hazard equals the constant one at this share of the month."""
    month, constant = YEAR / 12, 1e-7
    age = share * month
    law = Weibull(shape, (shape * age ** (shape - 1) / constant) ** (1 / shape))
    chain = Chain("ok", ("bad",), (), (Transition("ok", "bad", "", 1.0, "common"),))
    candidates = [AgedRate(constant), AgedRate(0.0, ((1.0, Wear(0, law, 0.0, month)),))]
    early, whole = (age / law.scale) ** shape, (month / law.scale) ** shape
    exact = constant * age + whole - early if shape > 1 else early + constant * (month - age)
    found = Course.of(chain, {"common": candidates}, Calendar(2 * YEAR)).yearly_hazard()
    assert found == near([exact / month] * 2, 1e-8)


def test_survival_too_small_for_a_float():
    assert in_a_row(1, Weibull(3, YEAR / 2)).yearly_hazard() == near(
        np.diff(np.arange(0, 21, 2) ** 3) / YEAR, 1e-8
    )


def test_heavy_jobs_run_a_few_at_a_time():
    running, most = set(), []

    async def work(number):
        running.add(number)
        await solved([in_a_row(1, Weibull(2, 50 * YEAR))])
        most.append(len(running))
        running.remove(number)
        return -number

    assert together(work, range(9), weight=lambda _: 1500) == [-each for each in range(9)]
    assert max(most) == 3


def test_one_that_is_refused_spoils_no_other():
    sound, absurd = in_a_row(2, Weibull(3, 70 * YEAR)), in_a_row(2, Weibull(9, 1.0))
    course.solve([absurd, sound])
    assert sound.yearly_hazard()[0] == near((1 / 70) ** 6 / 2 / YEAR, 3e-5)
    with pytest.raises(RefusalError, match="past any real value"):
        absurd.yearly_hazard()


def test_a_replacement_has_the_figures_of_its_design(designs):
    for design in designs:
        tried = BlockModel(design).replaced({0: 2 * YEAR})
        assert tried.pfh() == near(BlockModel(tried.design).pfh(), 1e-9)


def test_a_try_has_the_figures_of_its_design(designs):
    """Also where a period meets another, or gains or loses its credit."""
    reused = 0
    for design in designs[:24]:
        model = BlockModel(design)
        for parameter in parameters_of("b", {"b": design}):
            values = {1.0, 2.0, 900.0, 1800.0} if parameter.name == "period" else {parameter.start * 2.5}
            for value in values | ({1800.0} if parameter.name == "proof_test" else set()):
                tried, plain = parameter.applied(model, value), BlockModel(parameter.change(design, value))
                reused += tried.markov._driven is not None
                assert tried.pfh() == near(plain.pfh(), 1e-9)
                assert tried.pfh(aged=False) == near(plain.pfh(aged=False), 1e-9)
    assert reused > 100
