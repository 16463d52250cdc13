"""The command that prints JSON Schema."""

import sys
from typing import Annotated

from safetycase.cli.common import as_parameter
from safetycase.cli.declared import Argument
from safetycase.schema.documents import NAMES, PROJECT, schema_text


def schema(
    name: Annotated[str, Argument(metavar="[NAME]", help=f"One of: {', '.join(NAMES)}.")] = PROJECT,
) -> None:
    """Print the JSON Schema of project.yaml, of a section's file, of a library, or of results.json."""
    with as_parameter("NAME"):
        sys.stdout.write(schema_text(name))
