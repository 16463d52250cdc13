"""An estimate only steers the search for a limit. However wrong it is, the load decides."""

import math

import pytest

from safetycase.dependability import search
from safetycase.dependability.together import together

TOLERANCE = 1e-4


def last_within(load, estimate, *range_and_tolerance):
    def awaitable(function):
        async def called(value):
            return function(value)

        return called

    loads = awaitable(load), awaitable(estimate)
    return together(lambda _: search.last_within(*loads, *range_and_tolerance), [None])[0]


def load(value):
    return 0.2 + 0.8 * (value / 50) ** 2


@pytest.mark.parametrize("factor", [0, 0.5, 0.999, 1, 1.001, 2, math.inf])
def test_a_wrong_estimate_moves_no_limit(factor):
    limit = last_within(load, lambda value: factor * load(value), 1, 1000, 0.2, TOLERANCE)
    assert 50 * (1 - TOLERANCE) < limit <= 50


@pytest.mark.parametrize("estimated", [30, 50, 70])
def test_a_jump_that_the_estimate_misplaces(estimated):
    def jumping(at):
        return lambda value: 0.5 if value <= at else 2

    assert 50 * (1 - TOLERANCE) < last_within(jumping(50), jumping(estimated), 1, 1000, 0, TOLERANCE) <= 50


def test_a_good_estimate_leaves_one_value_to_solve():
    solved = set()

    def counted(value):
        solved.add(value)
        return load(value)

    limit = last_within(counted, lambda value: load(value) * (1 - 1e-5), 1, 1000, 0, TOLERANCE)
    assert solved == {limit}
