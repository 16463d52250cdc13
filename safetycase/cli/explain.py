"""The command that shows how a figure came about."""

import sys
from pathlib import Path
from typing import Annotated

from safetycase.assessment.explanation import names
from safetycase.assessment.explanation.derivation import unfolded
from safetycase.assessment.stages import assess_source
from safetycase.cli.common import UNUSABLE, Json, refusing
from safetycase.cli.declared import Argument, Option, UsageError
from safetycase.cli.options import Folder, Root
from safetycase.model.language import ENGLISH
from safetycase.model.problems import RefusalError
from safetycase.reading import sources
from safetycase.report.derivation_text import derivation_text


def _attached(dossier: Path) -> sources.Source:
    from safetycase.reading.pdf_dossier import read_attached  # a folder needs no PDF library

    try:
        return read_attached(dossier.read_bytes()).source()
    except RefusalError as refusal:
        raise UsageError(f"{dossier}: {refusal}") from None


def explain(
    folder: Folder,
    name: Annotated[
        str,
        Argument(metavar="NAME", help="A hazard, function, block or unit, or a part such as supply.C12."),
    ],
    json: Json = False,
    depth: Annotated[
        int | None, Option(metavar="N", min=0, help="The levels to show below NAME: all unless given.")
    ] = None,
    root: Root = None,
) -> None:
    """Show how a figure came about, down to each part's factors and inputs. DIR may be a dossier."""
    with refusing(folder):
        system, results = assess_source(
            _attached(folder) if folder.is_file() else sources.Folder(folder, root), ENGLISH
        )
    try:
        derivation = unfolded(names.explain(system.project, results, name), depth)
    except RefusalError as refusal:
        print(f"{folder}: {refusal}", file=sys.stderr)
        raise SystemExit(UNUSABLE) from None
    ascii_only = not (sys.stdout.encoding or "").lower().startswith("utf")
    sys.stdout.write(derivation.to_json() if json else derivation_text(derivation, ascii_only=ascii_only))
