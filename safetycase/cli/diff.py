"""The command that compares two states of a project."""

import sys
from pathlib import Path
from typing import Annotated

from safetycase import api
from safetycase.cli.common import Json, refusing
from safetycase.cli.declared import Argument, Option, UsageError
from safetycase.cli.options import Root, Tolerance, tolerance_of
from safetycase.report import changes, github


def diff(
    old: Annotated[
        str,
        Argument(metavar="OLD", help="A folder, a results file, a dossier, a git revision or REVISION:PATH."),
    ],
    new: Annotated[
        str, Argument(metavar="NEW", help="Likewise. A bare revision is of the other side's folder.")
    ],
    json: Json = False,
    markdown: Annotated[bool, Option("--markdown", help="Print Markdown, for a pull request.")] = False,
    tolerance: Tolerance = None,
    root: Root = None,
) -> None:
    """Say which inputs changed, and what that did to the figures."""
    if json and markdown:
        raise UsageError("--json and --markdown exclude each other")
    tolerance_of(tolerance)
    with github.no_commands():
        with refusing(Path()):
            comparison = api.diff(old, new, tolerance=tolerance, root=root)
        if not json and not markdown:
            changes.print_comparison(comparison)
    if json:
        sys.stdout.write(github.harmless_json(comparison.to_json()))
    elif markdown:
        sys.stdout.buffer.write(changes.markdown(comparison).encode(errors="backslashreplace"))
