"""The command that recomputes a dossier."""

import sys
from pathlib import Path
from typing import Annotated

from safetycase import api
from safetycase.cli.common import CHECK_FAILS, OK, UNUSABLE, Json, refusing
from safetycase.cli.declared import Argument

_EXIT_CODES = {"agrees": OK, "differs": CHECK_FAILS, "unknown": UNUSABLE}
_MOST_LISTED = 20


def _printable(text: str) -> str:
    """The names in it come from someone else's file, and must not steer the terminal."""
    return "".join(each if each.isprintable() else "?" for each in " ".join(text.split()))


def verify(
    report: Annotated[Path, Argument(metavar="REPORT.pdf", help="A dossier.")], json: Json = False
) -> None:
    """Recompute a dossier from the inputs inside it, and compare its results and its pages."""
    with refusing(report.parent):
        answer = api.verify(report)
    if json:
        sys.stdout.write(answer.to_json())
        raise SystemExit(_EXIT_CODES[answer.outcome])
    for doubt in answer.doubts:
        print(f"{report}: cannot tell: {_printable(doubt)}", file=sys.stderr)
    if answer.differences:
        print(f"{report} does not agree with itself:")
        for each in answer.differences[:_MOST_LISTED]:
            print(f"  {_printable(each)}")
        if more := len(answer.differences[_MOST_LISTED:]):
            print(f"  and {more} more, which --json lists")
    elif answer.outcome == "agrees":
        print(f"{report} agrees: its inputs give its results and its pages. Its verdict is {answer.verdict}.")
        print(f"The digest of its inputs is {answer.inputs_digest}.")
    for note in answer.notes:
        print(_printable(note))
    if answer.templates:
        print(
            f"It brings its own templates, which ran in a sandbox: {_printable(', '.join(answer.templates))}."
        )
        print("A template can print anything. Read them, or rely on results.json.")
    if answer.outcome == "agrees":
        print("This shows consistency, not authorship: anyone can build a dossier from other inputs.")
    raise SystemExit(_EXIT_CODES[answer.outcome])
