"""The SIL band and the DSTU 4178 level that a PFH lies in, and the rounding of each comparison."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from safetycase.model.frozen import frozen
from safetycase.model.language import tr

if TYPE_CHECKING:  # `predict` needs no schema of a project
    from safetycase.model.project import Standards

# EN 50129:2018 Table A.1: a band ends below its bound. Nothing lies above SIL 4.
SIL_BOUNDS = {4: 1e-8, 3: 1e-7, 2: 1e-6, 1: 1e-5}
SIL_4_LOWER_EDGE = 1e-9
# Per hour. Not confirmed against the standard's text. Levels I to III are not known and have no default.
DSTU_DEFAULTS = {4: 1.4e-11}


@frozen
class DstuLimit:
    limit: float
    source: str | None  # None for the unconfirmed default


def rounded(value: float) -> float:
    """Nine significant digits, so that the last bits of a float never decide a verdict."""
    return float(f"{value:.8e}")


def sil_band(pfh: float) -> int:
    """0 is Basic Integrity."""
    pfh = rounded(pfh)
    return max((sil for sil, bound in SIL_BOUNDS.items() if pfh < bound), default=0)


def band_name(sil: int) -> str:
    return f"SIL {sil}" if sil else tr("Basic Integrity")


def dstu_limits(standards: "Standards", language: str) -> dict[int, DstuLimit]:
    limits = {level: DstuLimit(limit, None) for level, limit in DSTU_DEFAULTS.items()}
    if stated := standards.dstu_4178:
        source = stated.source.into(language)
        limits |= {level: DstuLimit(limit, source) for level, limit in stated.limits.items()}
    return dict(sorted(limits.items()))


def dstu_level(pfh: float, limits: Mapping[int, DstuLimit]) -> int | None:
    """The highest level that is met. A stated limit that is exceeded rules out every level above it."""
    met = None
    for level, each in limits.items():
        if rounded(pfh) > rounded(each.limit):
            break
        met = level
    return met
