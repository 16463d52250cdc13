"""The command that starts a project."""

from pathlib import Path
from typing import Annotated

from safetycase.cli.common import refusing
from safetycase.cli.declared import Option
from safetycase.cli.options import Folder
from safetycase.cli.predict import Column, column_mapping
from safetycase.reading.sections import PROJECT_FILE
from safetycase.report import scaffold


def init(
    folder: Folder,
    bom: Annotated[Path | None, Option(metavar="FILE", help="The BOM to start from.")] = None,
    column: Column = None,
) -> None:
    """Create a working, commented project around a BOM."""
    with refusing(bom.parent if bom else folder):
        rates = scaffold.create_project(folder, bom, column_mapping(column))
    print(f"Created {folder / PROJECT_FILE} around {rates.part_count} parts.")
    if unrated := sum(part.quantity for part in rates.parts if part.rate is None):
        print(f"{unrated} of them could not be rated: the file holds a rule for each, ready to fill in.")
    print(f"Next: safetycase build {folder}")
