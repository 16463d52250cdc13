"""The trains of a log are set against the known consists, and the miscounts get an upper bound."""

import math
from collections import Counter
from typing import Literal

from safetycase.life.axle_trial.matching import pair
from safetycase.life.axle_trial.trains import Train, identify_trains
from safetycase.model.axle_trial import Consist, Consists, SensorLog
from safetycase.model.export import Exportable
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError

Outcome = Literal[
    "right",
    "undercount",
    "overcount",
    "missing",  # known, but not in the log
    "unknown",  # in the log, but not known
    "unidentified",
    "wrong direction",
    "wrong split",
    "not compared",  # identified, in a trial without consists
]


@frozen
class Passage:
    """One train at one place."""

    outcome: Outcome
    train: Train | None
    known: Consist | None


@frozen
class Bound:
    trials: int
    failures: int  # all that was not shown to be right
    upper: float  # of the probability of a miscount in one trial


@frozen
class TrialResult(Exportable):
    sensor_distance: float
    confidence: float
    passages: tuple[Passage, ...]
    miscounts: int | None  # undercounts, overcounts, missing and unknown trains; None without consists
    undercounts: int | None  # missing trains included: these could clear an occupied section
    wrong_splits: int | None
    wrong_directions: int | None
    unidentified: int  # whatever else is wrong with them
    per_train: Bound | None
    per_axle: Bound | None
    clean: bool  # every train is identified, and is as known where consists are given


def checked_distance(metres: float) -> float:
    if not 0.01 <= metres <= 10:
        raise RefusalError(f"{metres:g} m is no distance between two wheel sensors", "give 0.01 m to 10 m")
    return metres


def checked_confidence(share: float) -> float:
    if not 0.5 <= share < 1:
        raise RefusalError(f"{share * 100:g} % is no confidence for a bound", "give from 50 % to below 100 %")
    return share


def evaluate_trial(
    log: SensorLog, consists: Consists | None, sensor_distance: float, confidence: float = 0.9
) -> TrialResult:
    """`sensor_distance` is in metres. Without consists the trains are only identified, and get no bound.

    Raises InputError where the consists have neither ids nor times that the log shares.
    """
    checked_distance(sensor_distance)
    checked_confidence(confidence)
    listed = Counter((each.train.casefold(), each.place.casefold()) for each in consists or ())
    trains = identify_trains(log, sensor_distance, {name for (name, _), rows in listed.items() if rows > 1})
    if consists:
        passages = [Passage(_outcome(*each), *each) for each in pair(trains, consists)]
    else:
        passages = [Passage("unidentified" if each.reason else "not compared", each, None) for each in trains]

    def tally(*outcomes: Outcome) -> int:
        return sum(each.outcome in outcomes for each in passages)

    right = [sum(each.known.vehicles) for each in passages if each.known and each.outcome == "right"]
    wrong = [_axles_against(each) for each in passages if each.outcome != "right"]
    return TrialResult(
        sensor_distance=sensor_distance,
        confidence=confidence,
        passages=tuple(passages),
        miscounts=tally("undercount", "overcount", "missing", "unknown") if consists else None,
        undercounts=tally("undercount", "missing") if consists else None,
        wrong_splits=tally("wrong split") if consists else None,
        wrong_directions=tally("wrong direction") if consists else None,
        unidentified=sum(each.reason is not None for each in trains),
        per_train=_bound(len(right), len(wrong), confidence) if consists else None,
        per_axle=_bound(sum(right), sum(wrong), confidence) if consists else None,
        clean=0 < tally("right", "not compared") == len(passages),
    )


def _outcome(train: Train | None, known: Consist | None) -> Outcome:
    if train is None:
        return "missing"
    if known is None:
        return "unknown"
    if min(train.counts) < sum(known.vehicles):
        return "undercount"
    if max(train.counts) > sum(known.vehicles):
        return "overcount"
    if _is_opposed(train, known):
        return "wrong direction"
    if train.reason:
        return "unidentified"
    return "right" if train.vehicles == known.vehicles else "wrong split"


def _is_opposed(train: Train, known: Consist) -> bool:
    return {train.direction, known.direction} == {"A to B", "B to A"}


def _axles_against(passage: Passage) -> int:
    """Where the count is right but the train is in doubt, a lost axle and a false one may have cancelled."""
    known = sum(passage.known.vehicles) if passage.known else 0
    counts = (known, *(passage.train.counts if passage.train else (0,)))
    if passage.train and passage.known and _is_opposed(passage.train, passage.known):
        return max(counts)
    return max(counts) - min(counts) or 2


def _bound(right: int, failures: int, confidence: float) -> Bound:
    """Clopper-Pearson, one-sided. Only what was shown to be right is a success."""
    if not right:
        upper = 1.0
    elif not failures:
        upper = -math.expm1(math.log1p(-confidence) / right)
    else:
        from scipy.special import betaincinv

        upper = float(betaincinv(failures + 1, right, confidence))
    return Bound(right + failures, failures, upper)
