"""Finds a baseline, reads it, and holds results against it."""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from safetycase.assessment.comparison.compare import Side, compare
from safetycase.assessment.comparison.gate import gate_notes, other_project, regressions_of
from safetycase.assessment.comparison.records import Regression
from safetycase.assessment.comparison.snapshot import parsed_json, read_snapshot, snapshot_of
from safetycase.assessment.results import Results
from safetycase.model.frozen import frozen
from safetycase.model.language import speaking, tr
from safetycase.model.problems import InputError, Location, RefusalError


@frozen
class Gate:
    baseline: Path
    regressions: tuple[Regression, ...]
    notes: tuple[str, ...]


@contextmanager
def blaming(name: object) -> Iterator[None]:
    """The problem's path is the file's own, not one from a project folder."""
    try:
        yield
    except RefusalError as refusal:
        raise InputError([refusal.at(Location(str(name)))]) from None


def content_of(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise RefusalError("there is no such file", "name a results.json or a dossier")
        return path.read_bytes()
    except OSError as error:
        raise RefusalError(f"it cannot be read ({error.strerror})", "check its permissions") from None


def is_pdf(content: bytes) -> bool:
    return content.lstrip()[:5] == b"%PDF-"


def _of_several(tree: Any) -> bool:
    """Whether it is what `check --json` prints for several folders."""
    return (
        isinstance(tree, dict)
        and bool(tree)
        and all(isinstance(each, dict) and "format" in each for each in tree.values())
    )


def results_in(content: bytes, folder: Path | None = None) -> bytes:
    """The results.json that a file is or holds. `folder` picks among the results of several."""
    if is_pdf(content):
        from safetycase.reading.pdf_dossier import read_attached  # `check` loads no PDF library without need

        attached = read_attached(content)
        if attached.repeated:
            raise RefusalError(f"{attached.repeated[0]!r} is attached to it twice", "build the dossier again")
        if attached.results is None:
            raise RefusalError(
                "no results.json is attached to this PDF", "name the results.json that was built with it"
            )
        return attached.results
    if not _of_several(tree := parsed_json(content)):
        return content
    for name, results in tree.items() if folder else ():
        with suppress(ValueError):  # a name that no path can have
            if os.path.realpath(name) == os.path.realpath(folder or ""):
                return json.dumps(results).encode()
    what = f"it holds the results of {', '.join(tree)}" + (f", and none of {folder}" if folder else "")
    raise RefusalError(what, "name one of these folders, from where the file was written")


def baseline_json(path: Path, folder: Path | None = None) -> bytes:
    """The sound results.json that a file is or holds. Raises InputError."""
    with blaming(path):
        found = results_in(content_of(path), folder)
        read_snapshot(found)
    return found


def baseline_paths(written: Path, folders: Sequence[Path]) -> list[Path]:
    """Each folder's own file of that name, unless the file as named serves this one folder, or all."""
    as_named = os.path.isfile(written)
    if as_named and len(folders) > 1:
        as_named = False
        with suppress(RefusalError):
            as_named = _of_several(parsed_json(content_of(written)))
    paths = [written if as_named else folder / written for folder in folders]
    return [written] if len(paths) == 1 and not os.path.isfile(paths[0]) else paths


def gate(path: Path, baseline: bytes, results: Results, tolerance: float) -> Gate:
    with blaming(path), speaking(results.project.language):
        old, new = read_snapshot(baseline), snapshot_of(results)
        if name := other_project(old, new):
            remedy = "name this project's baseline; after a change of the id or title, write a new one"
            raise RefusalError(f"it is the baseline of another project, {name!r}", remedy)
        notes = list(gate_notes(old, new))
        if old.version != new.version:
            words = {"old": old.version, "new": new.version}
            notes.append(
                tr(
                    "The baseline is from safetycase {old}. This is {new}, which may judge otherwise.",
                    **words,
                )
            )
        found = regressions_of(old, new, tolerance)
        if old.abridged and any(each.kind in ("pfh", "band") for each in found):
            notes.append(tr("A saved baseline holds no inputs. 'safetycase diff' names those that changed."))
        elif found and not old.abridged:
            found = compare(Side(old), Side(new), tolerance).regressions  # the same, with their causes
        return Gate(path, found, tuple(notes))
