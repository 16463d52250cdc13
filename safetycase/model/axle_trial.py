"""What a trial of an axle counter records. Unlike elsewhere, times are in seconds."""

from typing import Literal

from safetycase.model.frozen import frozen
from safetycase.model.problems import Location

Sensor = Literal["A", "B"]
Direction = Literal["A to B", "B to A"]
Clock = Literal["seconds", "a timestamp without a zone", "a timestamp with a zone"]


@frozen
class Moment:
    seconds: float  # comparable only on the same clock
    clock: Clock
    written: str


@frozen
class Detection:
    """One wheel over one sensor. The place and the train's id are blank where the log has none."""

    sensor: Sensor
    time: Moment
    place: str
    train: str
    location: Location


@frozen
class Consist:
    """A train that is known to have passed. It has an id, a time or both."""

    train: str
    time: Moment | None
    place: str  # blank: every place of the log
    direction: Direction | None
    vehicles: tuple[int, ...]  # the axles of each, in the order of passing
    location: Location


SensorLog = tuple[Detection, ...]
Consists = tuple[Consist, ...]
