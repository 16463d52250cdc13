"""An axle counter's trial for a terminal, as plain text."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from safetycase.life.axle_trial import Passage, TrialResult
from safetycase.model.wording import rounded_up

_HEADER = ("Train", "Place", "Time", "Direction", "km/h", "m/s²", "Length, m", "Axles", "Outcome", "Vehicles")
_NUMERIC = range(4, 8)


def vehicle_list(vehicles: Sequence[int]) -> str:
    """As the consists may give it: 6 12x4."""
    runs = [(len(list(run)), axles) for axles, run in groupby(vehicles)]
    return " ".join(f"{count}x{axles}" if count > 1 else str(axles) for count, axles in runs)


def _row(passage: Passage) -> tuple[str, ...]:
    train, known = passage.train, passage.known
    name = (train and train.id) or (known and known.train) or ""
    either = train or known
    where = (name, either.place if either else "", either.time.written if either and either.time else "")
    if not train or train.speed is None:
        counts = "/".join(map(str, dict.fromkeys(train.counts))) if train else ""
        return (*where, (train and train.direction) or "", "", "", "", counts, passage.outcome, "")
    figures = (
        f"{train.speed * 3.6:.1f}",
        f"{train.acceleration:+z.2f}",
        f"{train.length:.1f}",
        str(train.axles),
    )
    return (*where, train.direction or "", *figures, passage.outcome, vehicle_list(train.vehicles or ()))


def _findings(passage: Passage) -> Iterator[str]:
    train, known = passage.train, passage.known
    if train and train.reason:
        yield f"unidentified ({train.location}): {train.reason}"
    if train and passage.outcome == "unknown":
        yield f"unknown ({train.location}): no consist has this train's id, or a time near it"
    if known and passage.outcome not in ("right", "unidentified"):
        heading = f", {known.direction}" if known.direction else ""
        yield (
            f"{passage.outcome} ({known.location}): known to have {sum(known.vehicles)} axles, "
            f"as {vehicle_list(known.vehicles)}{heading}"
        )


def _summary(result: TrialResult) -> Iterator[str]:
    yield "Speed and acceleration are means. Length is from the first axle to the last."
    if not result.per_train or not result.per_axle:
        yield f"Trains: {len(result.passages)}; unidentified: {result.unidentified}."
        yield "Without known consists there is no bound: give --consists."
        return
    yield (
        f"Trains: {len(result.passages)}; miscounts: {result.miscounts}, of them undercounts: "
        f"{result.undercounts}; wrong splits: {result.wrong_splits}; "
        f"wrong directions: {result.wrong_directions}; unidentified: {result.unidentified}."
    )
    percent = result.confidence * 100
    yield f"Probability of a miscount, every doubt taken as one, at {percent:.14g} % confidence:"
    for name, bound in (("train", result.per_train), ("axle", result.per_axle)):
        yield f"  at most {rounded_up(bound.upper):.2e} per {name} ({bound.failures} in {bound.trials})"


def print_trial(result: TrialResult) -> None:
    rows = [_HEADER, *map(_row, result.passages)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.rjust(width) if at in _NUMERIC else cell.ljust(width)
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(cells).rstrip())
    print("", *(line for each in result.passages for line in _findings(each)), *_summary(result), sep="\n")
