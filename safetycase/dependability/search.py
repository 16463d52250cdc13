"""Finds how far an input may grow before a target is missed. Each try costs a solution, so few are made."""

import math
from collections.abc import Awaitable, Callable

_MOST_TRIES = 80

Load = Callable[[float], Awaitable[float]]


async def last_within(
    load: Load,
    estimate: Load,
    within: float,
    beyond: float,
    floor: float,
    tolerance: float,
    first: float | None = None,
) -> float:
    """A value just short of where the load passes 1. It was tried, and its load is at most 1.

    The estimate proposes it, and is tried at `first` first. Where the load does not bear that out, the search
    goes on without the estimate.
    """
    for value in await _narrowed(estimate, within, beyond, floor, tolerance, first):
        if within < value < beyond:
            within, beyond = (value, beyond) if await load(value) <= 1 else (within, value)
        if _excess(await load(within), floor) > -tolerance:
            return within
    return (await _narrowed(load, within, beyond, floor, tolerance))[0]


def _excess(load: float, floor: float) -> float:
    return math.log((load - floor) / (1 - floor)) if load > floor and floor < 1 else -math.inf


async def _narrowed(
    load: Load, within: float, beyond: float, floor: float, tolerance: float, first: float | None = None
) -> tuple[float, float]:
    """Above its floor a load is nearly a power of the input, so secants are drawn between logarithms."""
    tried = [(math.log(each), _excess(await load(each), floor)) for each in (within, beyond)]
    excess_within = tried[0][1]
    tried.sort(key=lambda each: -abs(each[1]))
    for attempt in range(_MOST_TRIES):
        low, high = math.log(within), math.log(beyond)
        if high - low < tolerance or excess_within > -tolerance:
            break
        (before, excess_before), (last, excess_last) = tried[-2:]
        slope = (excess_last - excess_before) / (last - before) if math.isfinite(excess_before) else 1.0
        guess = last - (excess_last + tolerance / 2) / slope if slope > 0 else math.nan
        guess = math.log(first) if first and not attempt and within < first < beyond else guess
        # Halving takes over where the load jumps or flattens.
        stalls = (
            attempt > 5
            and attempt % 2
            and not abs(excess_last) < min(abs(each) for _, each in tried[:-1]) / 2
        )
        if not low < guess < high or stalls:
            guess = (low + high) / 2
        found = await load(value := math.exp(guess))
        tried.append((guess, _excess(found, floor)))
        if found <= 1:
            within, excess_within = value, tried[-1][1]
        else:
            beyond = value
    return within, beyond
