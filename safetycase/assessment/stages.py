"""Runs the stages on a project folder."""

from dataclasses import replace
from pathlib import Path

from safetycase.assessment.aging import life_checks, life_of
from safetycase.assessment.figures import figures_of
from safetycase.assessment.quotes import quote_problems
from safetycase.assessment.results import Results
from safetycase.assessment.rules import checks_of
from safetycase.assessment.system import System, system_of
from safetycase.compliance.checks import verdict
from safetycase.compliance.conditions import declared_conditions
from safetycase.compliance.evidence import with_evidence
from safetycase.compliance.unused import unused_checks
from safetycase.compliance.waivers import with_waivers
from safetycase.life.aged_unit import unit_inputs
from safetycase.model import progress
from safetycase.model.language import speaking
from safetycase.model.problems import InputError, Problem, collecting
from safetycase.model.project import Project
from safetycase.prediction.assembly import Assembler, Assembly
from safetycase.prediction.mil217f import FAMILIES
from safetycase.prediction.rules import RuleBook, family_named, rule_problems, unknown_family
from safetycase.reading.folder import read_project
from safetycase.reading.sources import Folder, Source


def assess_folder(
    folder: Path, root: Path | None = None, language: str | None = None, workers: int = 1
) -> tuple[System, Results]:
    return assess_source(Folder(folder, root), language, workers)


def assess_source(source: Source, language: str | None = None, workers: int = 1) -> tuple[System, Results]:
    """Each stage runs on whatever is sound, so that one InputError holds the problems of them all."""
    progress.report("Reading the project")
    project, problems = read_project(source, language)
    with speaking(project.identity.language):
        return _assess(project, problems, workers)


def _assess(project: Project, problems: list[Problem], workers: int) -> tuple[System, Results]:
    problems += [problem for rule in (*project.library, *project.parts) for problem in rule_problems(rule)]
    problems += [
        unknown_family(family, limit.location)
        for family, limit in project.derating.items()
        if family_named(family) not in FAMILIES
    ]
    rules = RuleBook(project.parts, project.library)
    assembler = Assembler(project, rules)
    assemblies: dict[str, Assembly] = {}
    for name, unit in progress.counted("Rating the units", project.units.items()):
        with collecting(problems, unit.location):
            assemblies[name] = assembler.assemble(name)
    life = life_of(project, assembler, assemblies, problems)
    inputs = unit_inputs(assemblies, () if problems else life.entries)
    system = system_of(project, inputs, problems)
    if problems:
        raise InputError(problems)
    figures = figures_of(system, assembler, life, workers)
    progress.report("Applying the rules")
    checks = [
        *checks_of(system, figures),
        *life_checks(life, project, assemblies),
        *unused_checks(project, rules.unused()),
    ]
    checks = list(with_waivers(list(with_evidence(checks, figures.evidence)), figures.waivers))
    results = replace(
        figures,
        verdict=verdict(checks),
        checks=tuple(checks),
        application_conditions=(*declared_conditions(project, checks), *figures.application_conditions),
    )
    problems = [
        Problem(declared.location, f"'{each.id}' is the id of a calculated condition", "rename it")
        for each in figures.application_conditions
        if (declared := project.application_conditions.get(each.id))
    ]
    if problems := problems + list(quote_problems(project, results)):
        raise InputError(problems)
    return system, results
