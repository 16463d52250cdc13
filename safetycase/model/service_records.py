"""How long units served in the field, and whether they failed."""

from typing import NamedTuple

from safetycase.model.frozen import frozen
from safetycase.model.problems import Location


class Lives(NamedTuple):
    """Units with one history. Ages are in hours."""

    age: float  # they are known to have worked this long
    failed_by: float | None  # `age` for a failure at a known time, later for one between two; else None
    units: int = 1


@frozen
class PassedOver:
    location: Location
    text: str
    reason: str


@frozen
class ServiceRecords:
    file: str
    lives: tuple[Lives, ...]
    assumed: tuple[str, ...] = ()
    passed_over: tuple[PassedOver, ...] = ()  # each row, column and sheet that was not read
