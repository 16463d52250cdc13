"""How much each basic event matters to the top event."""

from collections.abc import Mapping
from math import isfinite

from safetycase.dependability.trees.diagram import Diagram
from safetycase.model.frozen import frozen

_CANCELLATION = 1e-3


@frozen
class Importance:
    """P is the top's probability, P1 that if the event holds, and P0 that if it does not.

    A ratio is None where it is infinite, or has no value because P is 0.
    """

    event: str
    probability: float
    birnbaum: float  # P1 - P0
    criticality: float | None  # (P - P0) / P; also called Fussell-Vesely, but not the measure over cut sets
    risk_achievement_worth: float | None  # P1 / P
    risk_reduction_worth: float | None  # P / P0


def importance(diagram: Diagram, q: Mapping[str, float]) -> tuple[Importance, ...]:
    """For every event, the most critical first."""
    top = diagram.probability(q)[0]

    def given(event: str, state: float, slope: float) -> float:
        """The top is linear in each event, but a result far below it is solved anew to keep its digits."""
        estimate: float = top + (state - q[event]) * slope
        if estimate < _CANCELLATION * top:
            estimate = diagram.probability({**q, event: state})[0]
        return estimate

    found = [
        Importance(
            event,
            q[event],
            slope,
            _ratio(q[event] * slope, top),
            _ratio(given(event, 1.0, slope), top),
            _ratio(top, given(event, 0.0, slope)),
        )
        for event, slope in diagram.birnbaum(q).items()
    ]
    # Rounded, so that events which are alike stand in the order of their names.
    return tuple(sorted(found, key=lambda each: (-float(f"{each.criticality or 0:.9e}"), each.event)))


def _ratio(above: float, below: float) -> float | None:
    return above / below if below and isfinite(above / below) else None
