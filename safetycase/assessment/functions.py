"""The results of a project's functions, from their models."""

from collections.abc import Mapping, Sequence

from safetycase.assessment.results import FunctionResult
from safetycase.assessment.system import System
from safetycase.compliance.bands import dstu_level, sil_band
from safetycase.compliance.hazards import required_sil
from safetycase.compliance.targets import first_year_over, pfh_bounds
from safetycase.dependability.block import BlockResult
from safetycase.dependability.calendar import life_mean, year_lengths
from safetycase.dependability.function_model import FunctionModel
from safetycase.dependability.long_run import mean_time
from safetycase.dependability.measures import Danger, any_of, measures
from safetycase.dependability.pfh import summary
from safetycase.dependability.replacement import Replacement
from safetycase.dependability.tree_result import tree_danger, tree_result
from safetycase.life.laws import Floats
from safetycase.model import progress
from safetycase.model.blocks import MARKOV
from safetycase.model.functions import Target
from safetycase.model.problems import InputError, Problem, collecting
from safetycase.model.quantities import YEAR


def function_results(
    system: System,
    blocks: Mapping[str, BlockResult],
    dangers: Mapping[str, Danger],
    replacements: Mapping[str, Replacement],
) -> dict[str, FunctionResult]:
    problems: list[Problem] = []
    results = {}
    for name, model in progress.counted("Summing the functions", system.functions.items()):
        with collecting(problems, model.function.location):
            results[name] = _result(name, system, blocks, dangers, replacements.get(name))
    if problems:
        raise InputError(problems)
    return results


def _result(
    name: str,
    system: System,
    blocks: Mapping[str, BlockResult],
    dangers: Mapping[str, Danger],
    replacement: Replacement | None,
) -> FunctionResult:
    model, limits, language = system.functions[name], system.dstu_limits, system.project.identity.language
    function, life = model.function, model.life
    hazards = system.hazards_of[name]
    figures = summary(
        model.pfh(aged=False), model.pfh(), life, complete=model.complete, on_mean=model.on_mean
    )
    by_markov = model.by_markov(*model.blocks)
    level = dstu_level(figures["pfh_assessed"], limits) if model.complete else None
    demand_mode = [
        count * pfd for key, count in function.blocks.items() if (pfd := blocks[key].pfd_avg) is not None
    ]
    return FunctionResult(
        **figures,
        **measures(by_markov, *_danger(model, dangers), model.service(), life),
        title=function.title.into(language) if function.title else None,
        location=function.location,
        blocks=function.block_counts,
        basis=(function.target or Target()).basis,
        sil=sil_band(figures["pfh_assessed"]) if model.complete else None,
        dstu_level=level,
        dstu_confirmed=level is not None and limits[level].source is not None,
        pfh_markov=model.assessed(by_markov),
        pfd_avg=sum(demand_mode) if demand_mode and len(demand_mode) == len(function.blocks) else None,
        tree=tree_result(model, figures["worst_year"], language) if function.tree else None,
        years_in_band=_years_in_band(figures["pfh_by_year"], life) if model.complete else {},
        first_year_over_limit=first_year_over(pfh_bounds(function.target, limits), figures["pfh_by_year"]),
        replacement=replacement,
        hazards=tuple(hazards),
        required_sil=required_sil(function.target, list(hazards.values()), limits),
    )


def _years_in_band(by_year: Sequence[float], life: float) -> dict[int, float]:
    years: dict[int, float] = {}
    alike = (band := sil_band(min(by_year))) == sil_band(max(by_year))
    for pfh, hours in zip(by_year, year_lengths(life).tolist(), strict=True):
        band = band if alike else sil_band(pfh)
        years[band] = years.get(band, 0.0) + hours / YEAR
    return dict(sorted(years.items(), reverse=True))


def _danger(model: FunctionModel, dangers: Mapping[str, Danger]) -> tuple[Floats, Floats, float | None]:
    """The probability of danger without repair and with it, and the mean time to it."""
    if model.diagram:
        constant = {name: each.pfh(MARKOV, aged=False) for name, each in model.blocks.items()}
        rate = life_mean(model.pfh(aged=False, instead=constant), model.life)
        return *tree_danger(model, dangers), 1 / rate if rate > 1e-300 else None
    series = [(count, dangers[name]) for name, count in model.function.blocks.items()]
    return (
        any_of([(count, each.without_repair) for count, each in series]),
        any_of([(count, each.with_repair) for count, each in series]),
        mean_time([(count, each.long_run) for count, each in series]),
    )
