"""A log's detections become trains. What a train is known to be plays no part in identifying it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from safetycase.life.axle_trial.motion import LONGEST_PAUSE, UnidentifiedError, measure
from safetycase.life.axle_trial.vehicles import split
from safetycase.life.laws import Floats
from safetycase.model.axle_trial import Detection, Direction, Moment, SensorLog
from safetycase.model.frozen import frozen
from safetycase.model.language import tr
from safetycase.model.problems import Location

_LONGEST_STOP = 3600.0  # s, assumed: after this, the same id is another passage
_MOST_AXLES = 2000


@frozen
class Train:
    """An unidentified train has a reason, its counts, and a direction if all its axles agree on one."""

    id: str
    place: str
    time: Moment  # of its first detection
    location: Location
    counts: tuple[int, int]  # at A and at B
    reason: str | None = None
    direction: Direction | None = None
    speed: float | None = None  # m/s, the mean
    acceleration: float | None = None  # m/s², the mean; below zero in braking
    acceleration_error: float | None = None  # one standard deviation
    length: float | None = None  # m, from the first axle to the last
    axles: int | None = None
    vehicles: tuple[int, ...] | None = None


def identify_trains(log: SensorLog, distance: float, recurring: Collection[str]) -> list[Train]:
    """In order of time. Pauses part the trains that have no id, or one of the `recurring` ids."""
    groups: dict[tuple[str, str], list[Detection]] = defaultdict(list)
    for each in sorted(log, key=lambda each: each.time.seconds):
        groups[each.place.casefold(), each.train.casefold()].append(each)
    trains = []
    for (_, name), detections in groups.items():
        by_pause = not name or name in recurring
        runs = _runs(detections, LONGEST_PAUSE if by_pause else _LONGEST_STOP)
        trains += [_train(run, distance, by_pause=by_pause) for run in runs]
    return sorted(trains, key=lambda each: (each.time.seconds, each.place, each.id))


def _runs(detections: Sequence[Detection], pause: float) -> Iterator[Sequence[Detection]]:
    start = 0
    for at in range(1, len(detections)):
        if detections[at].time.seconds - detections[at - 1].time.seconds > pause:
            yield detections[start:at]
            start = at
    yield detections[start:]


def _train(run: Sequence[Detection], distance: float, *, by_pause: bool) -> Train:
    first = run[0]
    at_a, at_b = (
        np.array([each.time.seconds for each in run if each.sensor == sensor]) - first.time.seconds
        for sensor in "AB"
    )
    train = Train(first.train, first.place, first.time, first.location, (len(at_a), len(at_b)))
    try:
        train = replace(train, direction=_direction(at_a, at_b))
        motion = measure(np.minimum(at_a, at_b), np.maximum(at_a, at_b), distance)
        if by_pause and motion.rests_nearby:
            raise UnidentifiedError(
                tr("it stops or starts at the sensors, so it may be part of a longer train")
            )
        vehicles = split(motion.gaps, motion.errors)
    except UnidentifiedError as reason:
        return replace(train, reason=str(reason))
    return replace(
        train,
        speed=round(motion.speed, 3),
        acceleration=round(motion.acceleration, 3),
        acceleration_error=round(motion.acceleration_error, 3),
        length=round(sum(motion.gaps), 2),
        axles=len(at_a),
        vehicles=vehicles,
    )


def _direction(at_a: Floats, at_b: Floats) -> Direction:
    if len(at_a) != len(at_b):
        raise UnidentifiedError(
            tr("the sensors' counts differ: {a} at A and {b} at B", a=len(at_a), b=len(at_b))
        )
    if not 2 <= len(at_a) <= _MOST_AXLES:
        raise UnidentifiedError(
            tr("a train has 2 to {most} axles, not {count}", most=_MOST_AXLES, count=len(at_a))
        )
    if (at_a < at_b).all():
        return "A to B"
    if (at_b < at_a).all():
        return "B to A"
    if (at_a == at_b).any():
        raise UnidentifiedError(tr("an axle has the same time at both sensors: the clock is too coarse"))
    raise UnidentifiedError(tr("the sensors' order changes: it reverses over them, or each has miscounted"))
