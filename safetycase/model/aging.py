"""What a project declares of ageing: life laws, margins and replacement."""

from collections.abc import Iterator
from typing import Annotated

from safetycase.model import quantities
from safetycase.model.document import Entries
from safetycase.model.fields import (
    POSITIVE,
    Factor,
    Interval,
    Number,
    PositiveRate,
    Prose,
    Refs,
    Temperature,
    UnitName,
    Word,
    one_of,
    parsed_in_language,
)
from safetycase.model.problems import Problem
from safetycase.model.record import Record, exactly_one

ELECTROLYTIC, RELAY = "electrolytic", "relay"

# For each law: the choices of which it needs one each, and what else it takes.
_KEYS: dict[str, tuple[tuple[tuple[str, ...], ...], tuple[str, ...]]] = {
    "exponential": ((("mean", "scale", "rate"),), ()),
    "weibull": ((("shape",), ("scale", "mean")), ()),
    "gamma": ((("shape",), ("scale", "mean")), ()),
    "lognormal": ((("sigma", "shape"), ("median", "scale", "mean")), ()),
    "normal": ((("mean",), ("deviation", "shape")), ()),
    ELECTROLYTIC: ((("rated_life",), ("rated_temperature",)), ("operating_temperature", "shape")),
    RELAY: ((("b10",),), ("cycling_rate", "shape")),
}

Positive = Annotated[Number, POSITIVE]


class Law(Record):
    law: Annotated[str, one_of(*_KEYS)]
    shape: Positive | None = None
    scale: Interval | None = None
    mean: Interval | None = None
    rate: PositiveRate | None = None
    median: Interval | None = None
    sigma: Positive | None = None
    deviation: Interval | None = None
    rated_life: Interval | None = None
    rated_temperature: Temperature | None = None
    operating_temperature: Temperature | None = None
    b10: Positive | None = None  # cycles
    cycling_rate: Annotated[float, parsed_in_language(quantities.parse_cycling_rate), POSITIVE] | None = None

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        if (name := _name(given)) not in _KEYS:
            return  # reported with the value
        choices, optional = _KEYS[name]
        for choice in choices:
            yield from exactly_one(given, choice)
        taken = [*(key for choice in choices for key in choice), *optional]
        for key in given:
            if key in cls.declared_keys and key not in ("law", *taken):
                what = f"the {name} law has no '{key}'"
                yield Problem(given.key_location(key), what, f"it takes {', '.join(taken)}")


def _name(law: Entries) -> str:
    return str(law.get("law")).strip().lower()


class Aging(Record):
    """Without `refs` or `family` the entry describes the unit as a whole; with them, each part named."""

    unit: UnitName
    refs: Refs | None = None
    family: Word | None = None
    wear_out: Law | None = None
    life: Law | None = None
    compare: Law | None = None  # only shown
    margin: Factor = 1.0
    replace_every: Interval | None = None
    source: Prose | None = None

    @classmethod
    def conflicts(cls, given: Entries) -> Iterator[Problem]:
        if any(key in given for key in ("wear_out", "life", "compare")):
            yield from exactly_one(given, ("wear_out", "life", "compare"))
        elif "margin" not in given and "replace_every" not in given:
            remedy = "add 'wear_out', 'life', 'margin' or 'replace_every'"
            yield Problem(given.location, "the entry ages nothing", remedy)
        for key in ("wear_out", "life"):
            if isinstance(law := given.get(key), Entries) and _name(law) == "normal":
                what = "the normal law reaches below age zero, and cannot carry a verdict"
                yield Problem(law.location, what, f"use weibull or gamma, or write 'compare' for '{key}'")
