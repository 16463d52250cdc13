"""The command that runs the tool's own reference cases."""

import sys

from safetycase.cli.common import CHECK_FAILS, OK, Json
from safetycase.report.validation_terminal import validation_text
from safetycase.validation.outcomes import validation


def validate(json: Json = False) -> None:
    """Run the reference cases that ship with the tool, and show each against its source."""
    found = validation()
    sys.stdout.write(found.to_json() if json else validation_text(found))
    raise SystemExit(CHECK_FAILS if found.failed else OK)
