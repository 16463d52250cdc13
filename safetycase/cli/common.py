"""What the commands share. It imports no stage, so that a small command starts quickly."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from safetycase.cli.declared import Option, UsageError
from safetycase.model import progress
from safetycase.model.problems import InputError, RefusalError

OK, CHECK_FAILS, UNUSABLE, NO_PDF = 0, 1, 2, 3

Json = Annotated[bool, Option("--json", help="Print the results as JSON, and nothing else.")]


@contextmanager
def as_parameter(name: str | None = None) -> Iterator[None]:
    """A refusal becomes an error of usage."""
    try:
        yield
    except RefusalError as refusal:
        raise UsageError(str(refusal), param_hint=name) from None


def readable_by(parse: Callable[[str], object]) -> Callable[[str | None], str | None]:
    def callback(text: str | None) -> str | None:
        if text is not None:
            with as_parameter():
                parse(text)
        return text

    return callback


def _print_problems(error: InputError, folder: Path) -> None:
    for problem in error.problems:
        place = f"{folder / problem.location.file}:{problem.location.line}"
        print(f"{place}: {problem.what}; {problem.remedy}", file=sys.stderr)


@contextmanager
def showing_progress(first: str) -> Iterator[None]:
    """One line on a terminal, which is wiped at the end. A pipe gets nothing."""
    shown = ""

    def show(step: str) -> None:
        nonlocal shown
        if step != shown and sys.stderr.isatty():
            print(f"\r{step:{len(shown)}}\r", end="", file=sys.stderr, flush=True)
        shown = step

    show(first)
    try:
        with progress.listening(show):
            yield
    finally:
        show("")


@contextmanager
def refusing(folder: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        _print_problems(error, folder)
        raise SystemExit(UNUSABLE) from None
    except OSError as error:
        path = error.filename2 or error.filename or folder
        taken = isinstance(error, FileExistsError)
        remedy = "choose another place" if taken else "check the path, its permissions and the free space"
        print(f"{path}: {error.strerror}; {remedy}", file=sys.stderr)
        raise SystemExit(UNUSABLE) from None
