"""Where a function of one number changes its sign. scipy.optimize takes a second to load."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from safetycase.life.tails import Floats


def sign_change(function: Callable[[float], float], low: float, high: float) -> float | None:
    """To the last digit, by halving. None where both ends are on one side."""
    starts_above = function(low) > 0
    if starts_above == (function(high) > 0):
        return None
    while high - low > math.ulp(max(abs(low), abs(high), 1.0)):
        middle = (low + high) / 2
        if (function(middle) > 0) == starts_above:
            low = middle
        else:
            high = middle
    return (low + high) / 2


def changes(
    label: Callable[[Floats], NDArray[Any]], ages: Floats, labels: NDArray[Any], parts: int, narrowings: int
) -> list[float]:
    """Where the label first changes, between each two neighbouring ages whose `labels` differ."""
    at = np.flatnonzero(labels[:-1] != labels[1:])
    start, width = ages[at], ages[at + 1] - ages[at]
    for _ in range(narrowings if len(at) else 0):
        width = width / parts
        inner = start[:, None] + width[:, None] * np.arange(1, parts)
        unchanged = label(inner.ravel()).reshape(inner.shape) == labels[at, None]
        start = start + width * np.logical_and.accumulate(unchanged, axis=1).sum(axis=1)
    return list((start + width / 2).tolist())
