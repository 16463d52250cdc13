"""The command line: arguments and exit codes only."""

import io
import sys

from safetycase.cli.commands import app


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a terminal may lack µ or Cyrillic
    app(prog_name="safetycase")
