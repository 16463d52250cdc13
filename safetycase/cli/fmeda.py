"""The command that writes an FMEDA sheet to fill in."""

import os
from pathlib import Path
from typing import Annotated

from safetycase.assessment.stages import assess_folder
from safetycase.cli.common import refusing
from safetycase.cli.declared import Argument, Option, UsageError
from safetycase.cli.options import Folder, Root
from safetycase.model.problems import suggest
from safetycase.prediction.ready_rule import yaml_text
from safetycase.report import fmeda_scaffold, writing


def fmeda(
    folder: Folder,
    unit: Annotated[str, Argument(metavar="UNIT", help="A unit with a BOM.")],
    out: Annotated[
        Path | None,
        Option(
            "-o", "--out", metavar="FILE", help="An .xlsx or .csv file: DIR/fmeda/UNIT.xlsx unless given."
        ),
    ] = None,
    root: Root = None,
) -> None:
    """Write an FMEDA sheet to fill in, with a row for each part and failure mode."""
    out = out or folder / "fmeda" / f"{unit}.xlsx"
    if out.suffix.lower() not in (".xlsx", ".csv"):
        raise UsageError("name an .xlsx or a .csv file", param_hint="--out")
    with refusing(folder):
        system, results = assess_folder(folder, root)
        project = system.project
        if unit not in project.boms:
            raise UsageError(f"'{unit}' is no unit with a BOM; {suggest(unit, project.boms)}")
        rows = fmeda_scaffold.blank_rows(results.units[unit])
        as_csv = out.suffix.lower() == ".csv"
        content = (
            fmeda_scaffold.as_csv(rows)
            if as_csv
            else fmeda_scaffold.as_workbook(rows, list(project.diagnostics))
        )
        writing.write_new({out.name: content}, out.parent)
    path = Path(os.path.relpath(out, folder)).as_posix()
    print(
        f"Wrote {out} with {len(rows)} rows. Fill in effect, diagnostic and reason, and add to the project:"
    )
    print(f"failure_modes:\n  - {{unit: {yaml_text(unit)}, sheet: {yaml_text(path)}}}")
