"""The arguments and options that the commands on a project share."""

from pathlib import Path
from typing import Annotated

from safetycase.cli.common import as_parameter
from safetycase.cli.declared import Argument, Option
from safetycase.reading.sections import PROJECT_FILE


def project_folder(path: Path) -> Path:
    """Naming project.yaml means its folder."""
    return path.parent if path.name == PROJECT_FILE and path.is_file() else path


Folder = Annotated[Path, Argument(metavar="DIR", callback=project_folder, help="The project folder.")]
Root = Annotated[
    Path | None, Option(metavar="DIR", help="Let the project's paths reach as far as this folder.")
]
Tolerance = Annotated[
    str | None, Option(metavar="SHARE", help="How far a PFH may rise, such as 2%: 1% unless given.")
]


def tolerance_of(text: str | None) -> float:
    from safetycase.assessment.comparison.gate import parse_tolerance

    with as_parameter("--tolerance"):
        return parse_tolerance(text)
