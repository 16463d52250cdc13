"""The command that gives the verdict, and that CI runs."""

import sys
from collections.abc import Container, Iterator, Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

from safetycase.assessment.folders import Job, Outcome, outcomes
from safetycase.cli.common import CHECK_FAILS, OK, UNUSABLE, Json, refusing, showing_progress
from safetycase.cli.declared import Argument, Option, UsageError
from safetycase.cli.options import Root, Tolerance, project_folder, tolerance_of
from safetycase.model.export import to_json
from safetycase.report import github, terminal


def check(
    folders: Annotated[list[Path], Argument(metavar="DIR...", help="One project folder or more.")],
    json: Json = False,
    strict: Annotated[bool, Option("--strict", help="Fail on warnings and open checks too.")] = False,
    root: Root = None,
    baseline: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="Fail on a regression from these results or this dossier; or a name in each folder.",
        ),
    ] = None,
    tolerance: Tolerance = None,
    regressions_only: Annotated[
        bool, Option("--regressions-only", help="Do not fail on a finding that the baseline has too.")
    ] = False,
    save_baseline: Annotated[
        str | None, Option(metavar="NAME", help="Write a small baseline of this name into each folder.")
    ] = None,
    junit: Annotated[Path | None, Option(metavar="FILE", help="Write the checks as JUnit XML.")] = None,
    jobs: Annotated[
        int | None,
        Option("-j", "--jobs", min=1, metavar="N", help="Processes: one for each core unless given."),
    ] = None,
) -> None:
    """Give the figures and the verdict, and hold them against a baseline."""
    if baseline is None and (tolerance is not None or regressions_only):
        raise UsageError("--tolerance and --regressions-only need --baseline")
    if save_baseline is not None and (
        baseline or not save_baseline.endswith(".json") or Path(save_baseline).name != save_baseline
    ):
        raise UsageError("give a name such as baseline.json, and no --baseline", param_hint="--save-baseline")
    folders = list(map(project_folder, folders))
    failing = () if regressions_only else ("fail", "warn", "open") if strict else ("fail",)
    done = []
    for outcome in _in_order(_jobs(folders, root, baseline, tolerance), jobs):
        done.append(outcome)
        _print(outcome, failing, json=json, headed=len(folders) > 1)
    if json:
        _print_json(done)
    if junit:
        from safetycase.report.junit import render

        _write(junit, render(done, failing))
    if save_baseline:
        _save(done, save_baseline)
        failing = ()  # a failing case has a baseline too
    raise SystemExit(max(_exit_code(each, failing) for each in done))


def _jobs(
    folders: Sequence[Path], root: Path | None, baseline: Path | None, tolerance: str | None
) -> list[Job]:
    if baseline is None:
        return [Job(each, root) for each in folders]
    from safetycase.assessment.comparison.baselines import baseline_paths

    paths = baseline_paths(baseline, folders)
    return [
        Job(folder, root, path, tolerance_of(tolerance)) for folder, path in zip(folders, paths, strict=True)
    ]


def _in_order(jobs: Sequence[Job], workers: int | None) -> Iterator[Outcome]:
    """Each as soon as those before it are there."""
    waiting: dict[int, Outcome] = {}
    ending = outcomes(jobs, workers)
    for number in range(len(jobs)):
        while number not in waiting:
            done = number + len(waiting)
            bar = f"[{'#' * (20 * done // len(jobs)):.<20}] {done} of {len(jobs)} folders"
            sys.stdout.flush()
            with showing_progress(bar if jobs[1:] else ""):
                waiting.update([next(ending)])
        yield waiting.pop(number)


def _print(outcome: Outcome, failing: Container[str], *, json: bool, headed: bool) -> None:
    with github.no_commands():
        for problem in outcome.problems:
            print(problem, file=sys.stderr)
        if outcome.results and not json:
            if headed:
                print(f"\n== {outcome.folder}")
            terminal.print_results(outcome.results)
        if outcome.gate:
            from safetycase.report.changes import print_gate

            with redirect_stdout(sys.stderr if json else sys.stdout):
                print_gate(outcome.gate)
    for line in github.annotations(outcome, failing) if github.in_actions() else ():
        print(line, file=sys.stderr if json else sys.stdout)


def _print_json(done: Sequence[Outcome]) -> None:
    trees = {
        str(each.folder): each.results.to_dict()
        | ({"regressions": each.gate.regressions} if each.gate else {})
        for each in done
        if each.results
    }
    if trees:
        sys.stdout.write(
            github.harmless_json(to_json(trees if len(done) > 1 else trees[str(done[0].folder)]))
        )


def _write(path: Path, content: bytes) -> None:
    from safetycase.report.writing import replace_all

    with refusing(path.parent):
        if path.exists() and not path.is_file():
            path.write_bytes(content)  # a pipe or a device must not be replaced
        else:
            replace_all({path.name: content}, path.parent)


def _save(done: Sequence[Outcome], name: str) -> None:
    from safetycase.assessment.comparison.snapshot import abridged_json

    for each in done:
        if each.results:
            _write(each.folder / name, abridged_json(each.results))
            print(f"Wrote {each.folder / name}", file=sys.stderr)


def _exit_code(outcome: Outcome, failing: Container[str]) -> int:
    if not outcome.results:
        return UNUSABLE
    fails = any(check.status in failing for check in outcome.results.checks)
    return CHECK_FAILS if fails or (outcome.gate and outcome.gate.regressions) else OK
