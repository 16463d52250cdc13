"""Runs the stages on a project folder."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from safetycase.assessment.results import FunctionResult, ProjectSummary, Results
from safetycase.compliance.aging import aging_checks
from safetycase.compliance.bands import DstuLimit, dstu_level, dstu_limits, sil_band
from safetycase.compliance.blocks import block_checks
from safetycase.compliance.checks import Check, verdict
from safetycase.compliance.targets import looser_dstu_limit, target_checks
from safetycase.compliance.units import derating_checks, unit_checks
from safetycase.compliance.unused import unused_checks
from safetycase.dependability.block import BlockResult, UnitInput, solve_block
from safetycase.dependability.own_chain import own_chain
from safetycase.dependability.pfh import in_series
from safetycase.life.aged_rate import aged_rates, aging_problems
from safetycase.model.blocks import Block
from safetycase.model.problems import InputError, Problem
from safetycase.model.project import Aging, Function, Project, Target
from safetycase.model.version import RESULTS_FORMAT, VERSION
from safetycase.prediction.assembly import Assembler, Assembly
from safetycase.prediction.mil217f import FAMILIES
from safetycase.prediction.rules import RuleBook, family_named, rule_problems, unknown_family
from safetycase.prediction.unit_rate import UnitRate
from safetycase.reading.folder import read_project


def assess_folder(
    folder: Path, root: Path | None = None, language: str | None = None
) -> tuple[Project, Results]:
    """Each stage runs on whatever is sound, so that one InputError holds the problems of them all."""
    project, problems = read_project(folder, root)
    if language:
        project = replace(project, identity=project.identity.model_copy(update={"language": language}))
    problems += [problem for rule in (*project.library, *project.parts) for problem in rule_problems(rule)]
    problems += [
        unknown_family(family, limit.location)
        for family, limit in project.derating.items()
        if family_named(family) not in FAMILIES
    ]
    rules = RuleBook(project.parts, project.library)
    assembler = Assembler(project, rules)
    assemblies: dict[str, Assembly] = {}
    for name in project.units:
        with _collecting(problems):
            assemblies[name] = assembler.assemble(name)
    for entry in project.aging:
        if entry.unit in assemblies:
            problems += aging_problems(entry, assemblies[entry.unit], project.conditions.service_life)
    inputs = {
        name: _block_input(unit, () if problems else project.aging) for name, unit in assemblies.items()
    }
    blocks = {}
    for name, block in project.blocks.items():
        with _collecting(problems):
            if _is_solvable(block, project, inputs):
                blocks[name] = solve_block(block, project, inputs)
            elif block.markov:
                own_chain(block.markov)
    if problems:
        raise InputError(problems)
    findings = [check for entry in project.aging for check in aging_checks(entry, assemblies[entry.unit])]
    findings += unused_checks(project, rules.unused())
    return project, _results(project, assembler.results(), blocks, findings)


@contextmanager
def _collecting(problems: list[Problem]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        problems += error.problems


def _block_input(unit: Assembly, aging: Sequence[Aging]) -> UnitInput:
    return UnitInput(aged_rates(unit, ()), aged_rates(unit, aging), unit.result.complete)


def _is_solvable(block: Block, project: Project, units: Mapping[str, UnitInput]) -> bool:
    return (
        all(name in units for name in block.unit_names)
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
    project: Project, units: Mapping[str, UnitRate], blocks: Mapping[str, BlockResult], findings: list[Check]
) -> Results:
    identity = project.identity
    limits = dstu_limits(project.standards, identity.language)
    functions = {name: _function(each, project, blocks, limits) for name, each in project.functions.items()}
    derating = {family_named(family): limit for family, limit in project.derating.items()}
    checks: list[Check] = []
    for name, function in project.functions.items():
        checks += target_checks(name, function, functions[name], limits)
    for name, block in project.blocks.items():
        checks += block_checks(name, block, blocks[name])
    for name, unit in units.items():
        checks += unit_checks(name, unit)
        checks += derating_checks(name, unit, derating)
    checks += looser_dstu_limit(project.standards)
    checks += findings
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
