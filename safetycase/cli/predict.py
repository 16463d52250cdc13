"""The command for one BOM. It loads none of the stages that only a project needs."""

import shutil
import sys
from pathlib import Path
from typing import Annotated

from safetycase.assessment.single_bom import predict as rate_one_bom
from safetycase.cli.common import CHECK_FAILS, OK, Json, as_parameter, readable_by, refusing
from safetycase.cli.declared import Argument, Option
from safetycase.compliance.units import unit_checks
from safetycase.model import quantities
from safetycase.model.export import write_json
from safetycase.model.fields import ENVIRONMENTS
from safetycase.model.parts import COLUMN_ROLES
from safetycase.report.unit_terminal import unit_lines

Column = Annotated[
    list[str] | None,
    Option(metavar="ROLE=HEADER", help="What a column of the BOM holds, such as refs=Pos. May be repeated."),
]


def column_mapping(pairs: list[str] | None) -> dict[str, list[str]]:
    mapping: dict[str, list[str]] = {}
    for role, _, header in (pair.partition("=") for pair in pairs or ()):
        with as_parameter("--column"):
            mapping.setdefault(quantities.parse_choice(role, COLUMN_ROLES), []).append(header)
    return mapping


def predict(
    bom: Annotated[Path, Argument(metavar="BOM", help="A BOM export.")],
    json: Json = False,
    environment: Annotated[
        str | None,
        Option(
            callback=readable_by(lambda text: quantities.parse_choice(text, ENVIRONMENTS)),
            help="The handbook's environment: GF unless given.",
        ),
    ] = None,
    ambient: Annotated[
        str | None,
        Option(
            callback=readable_by(quantities.parse_temperature),
            help='Such as "40 C": the handbook\'s for the environment unless given.',
        ),
    ] = None,
    column: Column = None,
) -> None:
    """Give the failure rates of one BOM. No project is needed."""
    with refusing(bom.parent):
        unit = rate_one_bom(bom, environment=environment, ambient=ambient, columns=column_mapping(column))
    checks = list(unit_checks("", unit))
    if json:
        write_json(unit, sys.stdout)
    else:
        width = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
        print("\n".join(unit_lines(unit, checks, width)))
    raise SystemExit(CHECK_FAILS if any(check.status == "fail" for check in checks) else OK)
