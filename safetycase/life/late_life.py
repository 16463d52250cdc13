"""Whether the oldest units on record fail more often than a law says.

Where early failures come before wear, the two cancel in the fit of one law, and it looks flat.
"""

from collections.abc import Callable

import numpy as np

from safetycase.life.laws import Floats
from safetycase.life.sample import Sample
from safetycase.model.frozen import frozen

SIGNIFICANCE = 0.05  # shared among the ages that are tried
_FEWEST = 4  # failures


@frozen
class LateExcess:
    age: float
    failures: int  # past that age
    expected: float


def late_excess(sample: Sample, cumulative_hazard: Callable[[Floats], Floats]) -> LateExcess | None:
    """By a Poisson test of the last 4, 8, 16, ... failures, as far as half of them."""
    from scipy.special import gammainc

    # Each doubt favours the law: a failure between two ages counts at the earlier, with service to the later.
    ages = np.concatenate([sample.failed_at, sample.starts])
    failed = np.concatenate([sample.failed, sample.between])
    order = np.argsort(-ages, kind="stable")
    ages, so_far = ages[order], np.cumsum(failed[order])
    served = cumulative_hazard(np.concatenate([sample.failed_at, sample.ends, sample.survived_to]))
    units = np.concatenate([failed, sample.survived])
    found = []
    last = _FEWEST
    while last <= sample.failures / 2:
        age = ages[np.searchsorted(so_far, last, side="right")]
        failures = int(
            sample.failed[sample.failed_at > age].sum() + sample.between[sample.starts >= age].sum()
        )
        expected = float(np.sum(units * np.maximum(served - cumulative_hazard(np.array([age])), 0)))
        chance = float(gammainc(failures, expected)) if failures else 1.0
        found.append((chance, -age, LateExcess(float(age), failures, expected)))
        last *= 2
    if not found:
        return None
    chance, _, excess = min(found, key=lambda each: each[:2])
    return excess if chance < SIGNIFICANCE / len(found) else None
