"""One part's failure rate: stated, by the national method, or the worst that the handbook gives."""

from collections.abc import Mapping
from dataclasses import field

from safetycase.model.frozen import frozen
from safetycase.model.problems import Location
from safetycase.prediction.worksheet import Input

PER_MILLION_HOURS = 1e-6
STATED, HANDBOOK_METHOD, NATIONAL = "stated", "mil-hdbk-217f", "national"


@frozen
class PartRate:
    refs: tuple[str, ...]
    quantity: int
    value: str
    part_number: str
    location: Location
    family: str | None
    style: str | None = None
    rate: float | None = None  # of one part, per hour
    method: str | None = None
    source: str | None = None
    formula: str | None = None
    # Under a mission profile, the factors and inputs are those of the phase with the highest rate.
    factors: Mapping[str, float] = field(default_factory=dict)  # base rates are per 1e6 h
    inputs: Mapping[str, Input] = field(default_factory=dict)
    rate_by_phase: tuple[float, ...] = ()
    load_ratio: float | None = None  # the highest that is stated
    temperature: float | None = None  # in the hottest phase
    assumed: tuple[str, ...] = ()
    defaults: tuple[str, ...] = ()  # the inputs that took a typical value, which is no bound
    doubts: tuple[str, ...] = ()
    overstress: tuple[str, ...] = ()
    unrated_reason: str | None = None
    suggested_rule: str | None = None

    @property
    def line_rate(self) -> float:
        """The rate of all the parts on the line, as far as it is known."""
        return (self.rate or 0.0) * self.quantity
