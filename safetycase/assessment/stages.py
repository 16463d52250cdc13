"""Runs the stages on a project folder."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from safetycase.assessment.results import FunctionResult, ProjectSummary, Results
from safetycase.compliance.bands import DstuLimit, dstu_level, dstu_limits, sil_band
from safetycase.compliance.blocks import block_checks
from safetycase.compliance.checks import Check, verdict
from safetycase.compliance.targets import looser_dstu_limit, target_checks
from safetycase.compliance.units import unit_checks
from safetycase.compliance.unused import unused_checks
from safetycase.dependability.block import BlockResult, solve_block
from safetycase.dependability.own_chain import own_chain
from safetycase.dependability.pfh import in_series
from safetycase.life.aged_rate import AgedRate, aged_rate
from safetycase.model.blocks import Block
from safetycase.model.problems import InputError, Problem
from safetycase.model.project import Function, Project, Target
from safetycase.model.version import RESULTS_FORMAT, VERSION
from safetycase.prediction.part_rate import Setting
from safetycase.prediction.rules import RuleBook, rule_problems
from safetycase.prediction.unit_rate import UnitRate, rate_unit
from safetycase.reading.folder import read_project


def assess_folder(
    folder: Path, root: Path | None = None, language: str | None = None
) -> tuple[Project, Results]:
    """Each stage runs on whatever is sound, so that one InputError holds the problems of them all."""
    project, problems = read_project(folder, root)
    if language:
        project = replace(project, identity=project.identity.model_copy(update={"language": language}))
    problems += [problem for rule in project.parts for problem in rule_problems(rule)]
    rules = RuleBook(project.parts)
    units, aged = _rate_units(project, rules, problems)
    blocks = {}
    for name, block in project.blocks.items():
        with _collecting(problems):
            if _is_solvable(block, project, aged):
                blocks[name] = solve_block(block, project, units, aged)
            elif block.markov:
                own_chain(block.markov)
    if problems:
        raise InputError(problems)
    return project, _results(project, units, blocks, rules)


@contextmanager
def _collecting(problems: list[Problem]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        problems += error.problems


def _rate_units(
    project: Project, rules: RuleBook, problems: list[Problem]
) -> tuple[dict[str, UnitRate], dict[str, AgedRate]]:
    setting = Setting.of(project.conditions, project.identity.language)
    units, aged = {}, {}
    for name, unit in project.units.items():
        if unit.bom and name not in project.boms:
            continue  # reading has said why
        with _collecting(problems):
            units[name] = rate_unit(unit, project.boms.get(name), rules, replace(setting, unit=name))
            entries = [entry for entry in project.aging if entry.unit == name]
            aged[name] = aged_rate(units[name], entries, project.conditions.service_life)
    return units, aged


def _is_solvable(block: Block, project: Project, aged: Mapping[str, AgedRate]) -> bool:
    return (
        all(name in aged for name in block.unit_names)
        and all(name in project.diagnostics for name in block.diagnostics)
        and (not isinstance(block.repair, str) or block.repair in project.repairs)
    )


def _function(
    function: Function, project: Project, blocks: Mapping[str, BlockResult], limits: Mapping[int, DstuLimit]
) -> FunctionResult:
    basis = (function.target or Target()).basis
    series = [(count, blocks[name]) for name, count in function.blocks.items()]
    figures = in_series(series, project.conditions.service_life, on_mean=basis == "life_mean")
    level = dstu_level(figures["pfh_assessed"], limits) if figures["complete"] else None
    return FunctionResult(
        **figures,
        title=function.title.into(project.identity.language) if function.title else None,
        location=function.location,
        blocks=function.blocks,
        basis=basis,
        sil=sil_band(figures["pfh_assessed"]) if figures["complete"] else None,
        dstu_level=level,
        dstu_confirmed=level is not None and limits[level].source is not None,
    )


def _results(
    project: Project, units: Mapping[str, UnitRate], blocks: Mapping[str, BlockResult], rules: RuleBook
) -> Results:
    identity = project.identity
    limits = dstu_limits(project.standards, identity.language)
    functions = {name: _function(each, project, blocks, limits) for name, each in project.functions.items()}
    checks: list[Check] = []
    for name, function in project.functions.items():
        checks += target_checks(name, function, functions[name], limits)
    for name, block in project.blocks.items():
        checks += block_checks(name, block, blocks[name])
    for name, unit in units.items():
        checks += unit_checks(name, unit)
    checks += looser_dstu_limit(project.standards)
    checks += unused_checks(project, rules.unused())
    return Results(
        format=RESULTS_FORMAT,
        tool_version=VERSION,
        verdict=verdict(checks),
        project=ProjectSummary(
            title=identity.title.into(identity.language),
            id=identity.id,
            version=identity.version,
            date=identity.date,
            language=identity.language,
            service_life=project.conditions.service_life,
        ),
        functions=functions,
        blocks=blocks,
        units=units,
        dstu_limits=limits,
        checks=tuple(checks),
    )
