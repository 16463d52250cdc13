"""The command that writes the dossier."""

import sys
from pathlib import Path
from typing import Annotated

from safetycase import api
from safetycase.cli.common import CHECK_FAILS, NO_PDF, OK, readable_by, refusing, showing_progress
from safetycase.cli.declared import Option
from safetycase.cli.options import Folder, Root
from safetycase.model import quantities
from safetycase.model.fields import LANGUAGES
from safetycase.report import terminal


def build(
    folder: Folder,
    out: Annotated[
        Path | None,
        Option("-o", "--out", metavar="OUT", help="Where to write: DIR/build unless given."),
    ] = None,
    lang: Annotated[
        str | None,
        Option(
            metavar="en|uk",
            callback=readable_by(lambda text: quantities.parse_choice(text, LANGUAGES)),
            help="The language of the dossier: the project's unless given.",
        ),
    ] = None,
    calculation_only: Annotated[
        bool, Option("--calculation-only", help="Leave out the safety case around the calculation.")
    ] = False,
    no_attach: Annotated[
        bool, Option("--no-attach", help="Attach neither the input files nor the results to the PDF.")
    ] = False,
    baseline: Annotated[
        Path | None,
        Option(metavar="FILE", help="Add an annex on the changes since these results or this dossier."),
    ] = None,
    root: Root = None,
) -> None:
    """Write the dossier: report.pdf, report.html, results.json and tables.xlsx."""
    out = out or folder / api.DEFAULT_OUT
    try:
        with refusing(folder), showing_progress("Calculating"):
            results = api.build(
                folder,
                out,
                lang=lang,
                root=root,
                calculation_only=calculation_only,
                attach=not no_attach,
                baseline=baseline,
            )
    except api.PdfUnavailableError as error:
        terminal.print_results(error.results)
        print(error, file=sys.stderr)
        raise SystemExit(CHECK_FAILS if error.results.verdict == "fail" else NO_PDF) from None
    terminal.print_results(results)
    print(f"Wrote {out / 'report.pdf'}, with report.html, results.json and tables.xlsx beside it.")
    raise SystemExit(CHECK_FAILS if results.verdict == "fail" else OK)
