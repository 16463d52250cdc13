"""Checks many folders side by side. One that is broken, or that kills its process, stops no other."""

import os
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from safetycase.assessment.results import Results
from safetycase.assessment.stages import assess_folder
from safetycase.model import progress
from safetycase.model.frozen import frozen
from safetycase.model.problems import InputError, Location, Problem
from safetycase.reading.sections import PROJECT_FILE

if TYPE_CHECKING:
    from safetycase.assessment.comparison.baselines import Gate


@frozen
class Job:
    folder: Path
    root: Path | None = None
    baseline: Path | None = None
    tolerance: float = 0.0
    workers: int = 1  # processes for this folder alone


@frozen
class Outcome:
    folder: Path
    results: Results | None = None
    gate: "Gate | None" = None
    problems: tuple[Problem, ...] = ()  # their paths start as the arguments do

    def place(self, location: Location | None) -> Location:
        location = location or Location(PROJECT_FILE)
        return Location(str(self.folder / location.file), location.line)


def _broken(folder: Path, what: str, remedy: str, path: object = None) -> Outcome:
    return Outcome(folder, problems=(Problem(Location(str(path or folder / PROJECT_FILE)), what, remedy),))


def checked(job: Job) -> Outcome:
    problems: list[Problem] = []
    try:
        results = assess_folder(job.folder, job.root, workers=job.workers)[1]
    except InputError as error:
        results = None
        problems += [
            Problem(Outcome(job.folder).place(each.location), each.what, each.remedy)
            for each in error.problems
        ]
    except OSError as error:
        return _broken(job.folder, str(error.strerror), "check the path and its permissions", error.filename)
    gate = None
    if job.baseline:
        from safetycase.assessment.comparison import baselines  # a plain check starts sooner without

        try:
            baseline = baselines.baseline_json(job.baseline, job.folder)
            gate = baselines.gate(job.baseline, baseline, results, job.tolerance) if results else None
        except InputError as error:
            problems += error.problems
    return Outcome(job.folder, problems=tuple(problems)) if problems else Outcome(job.folder, results, gate)


def _guarded(work: Callable[[Job], Outcome], job: Job) -> Outcome:
    try:
        with progress.listening(lambda _: None):  # a forked worker would write over its parent's line
            return work(job)
    except Exception as error:
        import traceback

        frame = traceback.extract_tb(error.__traceback__)[-1]
        what = f"safetycase failed on this folder ({error!r} at {Path(frame.filename).name}:{frame.lineno})"
        return _broken(job.folder, what, "report it, with the folder")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def outcomes(
    jobs: Sequence[Job], workers: int | None = None, work: Callable[[Job], Outcome] = checked
) -> Iterator[tuple[int, Outcome]]:
    """Each with the number of its job, as it ends."""
    if len(jobs) == 1:
        yield 0, work(replace(jobs[0], workers=workers or _cores()))
        return
    lost = yield from _in_processes(dict(enumerate(jobs)), min(workers or _cores(), len(jobs)), work)
    # A process that dies takes its whole pool along. Alone, only the folder at fault dies again.
    for number, job in sorted(lost.items()):
        if (yield from _in_processes({number: job}, 1, work)):
            yield (
                number,
                _broken(
                    job.folder,
                    "the process that checked this folder died",
                    "check it alone, with more memory",
                ),
            )


def _in_processes(
    jobs: dict[int, Job], workers: int, work: Callable[[Job], Outcome]
) -> Generator[tuple[int, Outcome], None, dict[int, Job]]:
    """Returns the jobs that were lost with the pool."""
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed

    # The threads of the decision diagrams do not survive a fork.
    context = multiprocessing.get_context("spawn" if "oxidd" in sys.modules else None)
    lost, pool = dict(jobs), ProcessPoolExecutor(workers, context)
    try:
        futures = {}
        with suppress(BrokenExecutor):
            for number, job in jobs.items():
                futures[pool.submit(_guarded, work, job)] = number
        for future in as_completed(futures):
            if not isinstance(future.exception(), BrokenExecutor):
                del lost[futures[future]]
                yield futures[future], future.result()
    finally:
        pool.shutdown(cancel_futures=True)
    return lost
