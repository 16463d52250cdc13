"""Solves a project's blocks, functions and hazards. The results have no checks yet."""

from collections.abc import Mapping
from dataclasses import replace

from safetycase.assessment.aging import Life
from safetycase.assessment.blocks import block_results
from safetycase.assessment.functions import function_results
from safetycase.assessment.limits import finding_limits
from safetycase.assessment.results import ProjectSummary, Results
from safetycase.assessment.statements import statements_of
from safetycase.assessment.system import System
from safetycase.compliance.conditions import limit_conditions, replacement_conditions, with_hazards
from safetycase.compliance.evidence import evidence_result
from safetycase.compliance.hazards import hazard_result
from safetycase.compliance.waivers import waiver_result
from safetycase.dependability.replacement import longest_replacement
from safetycase.dependability.together import together
from safetycase.life.entries import entry_result
from safetycase.model.digests import digest, digest_of_all
from safetycase.model.version import DATA_VERSION, RESULTS_FORMAT, VERSION
from safetycase.prediction.assembly import Assembler


def figures_of(system: System, assembler: Assembler, life: Life, workers: int = 1) -> Results:
    project, identity = system.project, system.project.identity
    language = identity.language
    with finding_limits(system, workers) as found_limits:
        blocks, dangers = block_results(system)
        longest = together(
            longest_replacement, [*system.demands.values()], "Finding the replacement intervals"
        )
        replacements = {name: each for name, each in zip(system.demands, longest, strict=True) if each}
        functions = function_results(system, blocks, dangers, replacements)
        aging = tuple(
            entry_result(each, assembler.assemble(each.declared.unit), language) for each in life.entries
        )
        statements = statements_of(project)
        blocks = {name: replace(blocks[name], limits=tuple(each)) for name, each in found_limits().items()}
    conditions = (
        *limit_conditions(blocks, project.functions),
        *replacement_conditions(aging, replacements.values(), _users(system, assembler, life)),
    )
    digests = {path: digest(content) for path, content in project.inputs.items()}
    return Results(
        format=RESULTS_FORMAT,
        tool_version=VERSION,
        verdict="incomplete",
        project=ProjectSummary(
            title=identity.title.into(language),
            id=identity.id,
            version=identity.version,
            date=identity.date,
            language=language,
            service_life=project.conditions.service_life,
        ),
        hazards={
            name: hazard_result(each, system.functions, language) for name, each in project.hazards.items()
        },
        functions=functions,
        blocks=blocks,
        units=assembler.results(),
        aging=aging,
        field_data=life.field_data,
        axle_trials=life.trials,
        dstu_limits=system.dstu_limits,
        application_conditions=tuple(with_hazards(conditions, project.hazards, system.hazards_of)),
        evidence={
            name: evidence_result(each, project.evidence_digests.get(name), language)
            for name, each in project.evidence.items()
        },
        waivers=tuple(waiver_result(each, language) for each in project.waivers),
        checks=(),
        data_version=DATA_VERSION,
        inputs=digests,
        inputs_digest=digest_of_all(digests),
        statements=statements,
    )


def _users(system: System, assembler: Assembler, life: Life) -> Mapping[int, tuple[str, ...]]:
    """The functions that each ageing entry reaches."""
    users: dict[str, list[str]] = {}
    for name, model in system.functions.items():
        for unit in {inner for each in model.unit_inputs for inner in assembler.assemble(each).names}:
            users.setdefault(unit, []).append(name)
    return {entry.number: tuple(users.get(entry.declared.unit, ())) for entry in life.entries}
