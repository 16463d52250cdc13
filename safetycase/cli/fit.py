"""The command for evidence from the field."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, TypeVar

from safetycase.cli.common import CHECK_FAILS, OK, Json, as_parameter, refusing
from safetycase.cli.declared import Argument, Option, UsageError
from safetycase.life.fitting import FieldFit, fit_laws
from safetycase.life.rate_bound import RateBound, rate_bound
from safetycase.model.field_evidence import parse_confidence
from safetycase.model.problems import Location, located
from safetycase.model.quantities import parse_choice, parse_rate, parse_time
from safetycase.reading.dates import date_order, parse_date
from safetycase.reading.files import read_file
from safetycase.reading.service_columns import ROLES
from safetycase.reading.service_records import read_service_records

_PLOTS = (".svg", ".png", ".pdf")

T = TypeVar("T")


def _parsed(option: str, text: str, parse: Callable[[str], T]) -> T:
    with as_parameter(option):
        return parse(text)


def _positive(option: str, text: str | None, parse: Callable[[str], float]) -> float | None:
    value = None if text is None else _parsed(option, text, parse)
    if value == 0:
        raise UsageError("it must be above zero", param_hint=option)
    return value


def _roles(pairs: list[str] | None) -> dict[str, str]:
    split = (pair.partition("=") for pair in pairs or ())
    return {
        title: _parsed("--column", role, lambda text: parse_choice(text, ROLES)) for role, _, title in split
    }


def _exit_code(bound: RateBound | None, target: float | None) -> int:
    """A target must be shown. A prediction need only not be contradicted."""
    shown = bound and bound.target and bound.target.standing == "confirmed"
    refuted = bound and bound.predicted and bound.predicted.standing == "refuted"
    return CHECK_FAILS if refuted or (target and not shown) else OK


def _print(result: FieldFit | RateBound, json: bool) -> None:
    if json:
        sys.stdout.write(result.to_json())
        return
    from safetycase.report import fit_terminal

    if isinstance(result, FieldFit):
        fit_terminal.print_fit(result)
    else:
        fit_terminal.print_bound(result)


def _draw(result: FieldFit, plot: Path) -> None:
    from safetycase.report import life_plots, writing  # the first loads the plot library

    with refusing(plot):
        writing.replace_all(
            {plot.name: life_plots.probability_plot(result, plot.suffix[1:].lower())}, plot.parent
        )


def fit(
    data: Annotated[
        Path | None, Argument(metavar="[DATA]", help="Service records, as CSV or a workbook.")
    ] = None,
    json: Json = False,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the probability plot: .svg, .png or .pdf.")
    ] = None,
    confidence: Annotated[str, Option(metavar="SHARE", help="Of all bounds.")] = "90%",
    date_format: Annotated[
        str | None, Option(metavar="FORMAT", help="Such as DD.MM.YYYY or MM/DD/YYYY.")
    ] = None,
    as_of: Annotated[
        str | None, Option(metavar="DATE", help="The end of observation, for units still running.")
    ] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="The workbook's sheet to read.")] = None,
    column: Annotated[
        list[str] | None,
        Option(metavar="ROLE=HEADER", help="What a column holds, such as age=Meter. May be repeated."),
    ] = None,
    hours: Annotated[
        str | None, Option(metavar="TIME", help='Unit-hours such as "2e6 h", in place of DATA.')
    ] = None,
    failures: Annotated[
        int | None, Option(metavar="N", min=0, max=10**12, help="The failures in those hours.")
    ] = None,
    target: Annotated[str | None, Option(metavar="RATE", help='A rate to show, such as "1e-6 /h".')] = None,
    predicted: Annotated[
        str | None, Option(metavar="RATE", help="A predicted rate, to set beside the evidence.")
    ] = None,
) -> None:
    """Fit life laws to service records, or bound a rate from unit-hours and failures."""
    level = _parsed("--confidence", confidence, parse_confidence)
    goal = _positive("--target", target, parse_rate)
    prediction = _positive("--predicted", predicted, parse_rate)
    exposure = _positive("--hours", hours, parse_time)
    if data is None and exposure and failures is not None:
        if plot or date_format or as_of or sheet or column:
            raise UsageError("--plot, --date-format, --as-of, --sheet and --column need DATA")
        bound = rate_bound(exposure, failures, level, target=goal, predicted=prediction)
        _print(bound, json)
        raise SystemExit(_exit_code(bound, goal))
    if data is None or exposure or failures is not None:
        raise UsageError("give either DATA, or both --hours and --failures")
    if plot and plot.suffix.lower() not in _PLOTS:
        raise UsageError("name an .svg, a .png or a .pdf file", param_hint="--plot")
    order = None if date_format is None else _parsed("--date-format", date_format, date_order)
    end = None if as_of is None else _parsed("--as-of", as_of, lambda text: parse_date(text, order))
    with refusing(data.parent):
        with located(Location(data.name)):
            file = read_file(data, data.name)
        records = read_service_records(
            file, date_format=order, as_of=end, sheet=sheet, columns=_roles(column)
        )
    result = fit_laws(records, level, target=goal, predicted=prediction)
    if plot:
        _draw(result, plot)
    _print(result, json)
    raise SystemExit(_exit_code(result.constant_rate, goal))
