"""The command that evaluates a trial of an axle counter."""

import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Annotated, TypeVar

from safetycase.cli.common import CHECK_FAILS, OK, UNUSABLE, Json, readable_by, refusing
from safetycase.cli.declared import Argument, Option
from safetycase.life.axle_trial.evidence import checked_confidence, checked_distance, evaluate_trial
from safetycase.model.problems import Location, RefusalError, located
from safetycase.model.quantities import parse_length, parse_share
from safetycase.reading.axle_trial import read_consists, read_sensor_log
from safetycase.reading.files import File, read_file
from safetycase.report.trial_terminal import print_trial

Records = TypeVar("Records")

# Nearer to 1, a float's rounding changes 1 - confidence enough to lower the bounds by up to 0.3 %.
_MOST_CONFIDENCE = 1 - 0.999e-12


def _confidence(text: str) -> float:
    if (share := checked_confidence(parse_share(text))) > _MOST_CONFIDENCE:
        raise RefusalError(f"'{text}' is too near 100 % for a right bound", "give at most 99.9999999999 %")
    return share


def _read(path: Path, reader: Callable[[File], Records]) -> Records | None:
    """None once the file's problems are printed, so that the other file's follow in the same run."""
    with suppress(SystemExit), refusing(path.parent), located(Location(path.name)):
        return reader(read_file(path, path.name))
    return None


def trial(
    log: Annotated[Path, Argument(metavar="LOG", help="The times of two wheel sensors.")],
    distance: Annotated[
        str,
        Option(
            metavar="LENGTH",
            callback=readable_by(lambda text: checked_distance(parse_length(text))),
            help='Between the two sensors, such as "0.4 m".',
        ),
    ],
    consists: Annotated[
        Path | None, Option(metavar="FILE", help="The trains that are known to have passed.")
    ] = None,
    confidence: Annotated[
        str,
        Option(
            metavar="SHARE",
            callback=readable_by(_confidence),
            help="Of the upper bounds.",
        ),
    ] = "90%",
    json: Json = False,
) -> None:
    """Identify the trains in an axle counter's trial, and bound its miscounts."""
    detections = _read(log, read_sensor_log)
    known = _read(consists, read_consists) if consists else ()
    if detections is None or known is None:
        raise SystemExit(UNUSABLE)
    with refusing((consists or log).parent):
        result = evaluate_trial(detections, known, parse_length(distance), _confidence(confidence))
    if json:
        sys.stdout.write(result.to_json())
    else:
        print_trial(result)
    raise SystemExit(OK if result.clean else CHECK_FAILS)
