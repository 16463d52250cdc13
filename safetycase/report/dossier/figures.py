"""The dossier's plots, as images. Each row of panels is one, so that a figure can run over a page break."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from safetycase.assessment.results import Results
from safetycase.assessment.studies import MOST_STUDIED, Studies
from safetycase.life.entries import EntryResult
from safetycase.life.laws import LAWS
from safetycase.model.frozen import frozen
from safetycase.report.dossier.plotting import Plot, Plots
from safetycase.report.standing import Standing

T = TypeVar("T")


@frozen
class Figures:
    pfh: list[str]
    danger_of_functions: list[str]
    danger_of_blocks: list[str]
    periods: list[str]
    idealised: list[str]
    structures: list[str]
    laws: list[tuple[EntryResult, str]]
    fits: dict[str, str]  # by unit


def figures_of(results: Results, functions: Sequence[Standing], studies: Studies, plots: Plots) -> Figures:
    def rows(items: Sequence[object], function: str, columns: int, height: float, *more: float) -> list[str]:
        columns = min(len(items), columns) or 1
        height *= 1.25 if columns == 1 else 1
        return [plots.add(Plot(function, (*more, row, columns), height)) for row in in_groups(items, columns)]

    life = results.project.service_life
    functions = [each for each in functions if each.name in studies.functions]
    periods = [
        (name, results.blocks[name], bounded)
        for name, curves in studies.period_curves.items()
        if (bounded := [each for each in curves if any(limit.limit for _, limit in each.points)])
    ]
    structures = [(name, results.blocks[name], each) for name, each in studies.alternatives.items()]
    idealised = [Plot("study_plots.idealised_row", (relative,), 2.0) for relative in (False, True)]
    figures = Figures(
        rows(functions, "plots.pfh_row", 2, 2.3, life),
        rows([(each.name, each.function) for each in functions], "plots.danger_row", 3, 1.9, life),
        rows([(name, results.blocks[name]) for name in studies.blocks], "plots.danger_row", 3, 1.9, life),
        rows(periods, "study_plots.period_row", 2, 2.1),
        [plots.add(each) for each in idealised if structures],
        rows(structures, "study_plots.availability_row", 2, 2.0),
        [(entry, plots.add(_law_plot(entry, life))) for entry in _distinct_laws(results.aging)],
        {
            name: plots.add(Plot("life_plots.probability_plot", (replace(each.fit, best=each.law),), 3.8))
            for name, each in results.field_data.items()
            if each.fit and each.fit.points
        },
    )
    plots.start()
    return figures


def _distinct_laws(aging: Sequence[EntryResult]) -> list[EntryResult]:
    first: dict[object, EntryResult] = {}
    for entry in aging:
        if entry.understatement:
            first.setdefault((entry.law, *entry.parameters.values(), entry.understatement.rate), entry)
    return list(first.values())[:MOST_STUDIED]


def _law_plot(entry: EntryResult, life: float) -> Plot:
    assert entry.law
    assert entry.understatement
    law = LAWS[entry.law](**entry.parameters)
    return Plot("life_plots.law_against_constant", (law, life, entry.understatement.rate), 2.5)


def in_groups(items: Sequence[T], size: int) -> list[Sequence[T]]:
    return [items[start : start + size] for start in range(0, len(items), size)]
